from fastapi import APIRouter

from app.pages.rosters import attendance, crews, cycles, members, rosters, upload

router = APIRouter()
for _pages in (rosters, attendance, cycles, members, upload, crews):
    router.include_router(_pages.router)
