"""What a user does on a page."""

CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


def box(page, name):
    return page.locator(f'[name="{name}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def cell(page, row, column):
    return page.locator("#grid tr").nth(row).locator("th, td").nth(column).locator("input")


def grid(page):
    return page.locator("#grid tr").evaluate_all(
        "rows => rows.map(r => [...r.querySelectorAll('input')].map(i => i.type == 'hidden' ? '' : i.value))"
    )


def paste(page, target, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    target.click()
    page.keyboard.press("Control+V")


def fill(page, typed):
    for name, value in typed.items():
        field = box(page, name)
        if field.evaluate("field => field.matches('select')"):
            field.select_option(value)
        else:
            field.fill(value)


def confirm_slips(page):
    """Answer the question that a start in the tests' far year brings."""
    page.locator("#questions input").check()
    page.locator("#next-step .btn-primary").first.click()


def fill_quote(page, product, typed):
    page.goto(f"/quotes/new/{product}/")
    fill(page, typed)
