from fastapi import APIRouter

from app.pages.exchange import closure_routes, draft_routes, feed_routes, tods_routes

router = APIRouter()
for _module in (feed_routes, closure_routes, draft_routes, tods_routes):
    router.include_router(_module.router)
