from fastapi import APIRouter

from app.pages.rules import editing, history, relaxing, words
from app.web.templating import templates

# Other subjects' pages show relaxed rules with one macro, and give it no context.
templates.globals["rule_words"] = words

router = APIRouter()
for _part in (history, editing, relaxing):
    router.include_router(_part.router)
