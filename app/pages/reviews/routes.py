from fastapi import APIRouter

from app.pages.reviews import comment_routes, duty_routes, plan_routes

router = APIRouter()
for _part in (comment_routes, duty_routes, plan_routes):
    router.include_router(_part.router)
