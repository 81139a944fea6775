from fastapi import APIRouter

from app.accounts import entry

router = APIRouter()
router.include_router(entry.router)
