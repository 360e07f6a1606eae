"""What several browser tests do on a page, and read from it."""

from relwidgets.apps import open_study

CUT_OFF = """() => [...document.querySelectorAll('.rw-root *, #rendered_cells')]
  .filter((node) => node.offsetWidth && node.scrollWidth > node.clientWidth + 4 && node.clientWidth)
  .map((node) => node.className)"""


def headline(app):
    return app.page.locator(".rw-headline:visible").first


def drawn(app, source, column):
    app.settle()  # an answer's words come before its plots
    return app.of_view(source, f"[...view.model.document.get_model_by_name(name).data.{column}]")


def cell(app, row, column):
    return app.page.locator(f"[aria-rowindex='{row + 2}'] [data-column='{column}']:visible").first


def press(app, *keys):
    for key in keys:
        app.page.keyboard.press(key)
    app.settle()


def paste(app, text):
    app.context.grant_permissions(["clipboard-read", "clipboard-write"])
    app.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    press(app, "Control+v")


def downloaded(app, button):
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name=button).click()
    return download.value.path().read_text(encoding="utf-8-sig")


def downloaded_study(app, button, folder):
    """The study, opened. Its text depends on timing: a late edit is listed apart, as `typing`."""
    (file := folder / "mine.relstudy").write_text(downloaded(app, button), encoding="utf-8")
    return open_study(file)
