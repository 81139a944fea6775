from fastapi import APIRouter

from app.pages.accounts import admin, entry, own

router = APIRouter()
for part in (entry, own, admin):
    router.include_router(part.router)
