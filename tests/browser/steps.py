"""What a person does on any page."""


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_load_state()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def choose_files(page, files):
    chosen = [
        {"name": name, "mimeType": "text/csv", "buffer": data} for name, data in files.items()
    ]
    page.locator("input[type=file]").set_input_files(chosen)


def upload(page, files):
    choose_files(page, files)
    press(page, "Upload and check")
    press(page, "Use these tables")
