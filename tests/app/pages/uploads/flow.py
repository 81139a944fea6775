"""An upload's page, for the tests of the forms that lead to it."""

import re

from app.pages.uploads.page import field_name


def confirm(client, response):
    """Press "Use these tables". If the page does not offer that, give the page."""
    if not response.headers.get("location", "").startswith("/uploads/"):
        return response
    path = response.headers["location"]
    preview = client.get(path)
    button = re.search(r'name="use" value="(\w+)"', preview.text)
    return client.post(path, data={"use": button[1]}) if button else preview


def answer(client, response, answers):
    """Answer on the page that `response` leads to. The reply leads there again."""
    fields = {field_name(key): value for key, value in answers.items()}
    return client.post(response.headers["location"], data=fields)
