"""`vi-lab present` in the lecture hall."""

from urllib.parse import urlsplit

from playwright.sync_api import expect


def test_a_chapter_is_served_with_large_type_no_code_and_live_labs(serve, visit, lab_on):
    with serve("present", "0") as address, visit(address) as page:
        expect(page.locator("h1")).to_be_visible()
        expect(page.locator("mjx-container").first).to_be_attached()
        expect(page.locator(".jp-RenderedMarkdown p").first).to_have_css("font-size", "24px")
        expect(page.get_by_text("labs.first_look(")).to_have_count(0)

        lab = lab_on(page)
        with lab.changing():
            lab.slide("β", 50)
        lab.press("Full screen")
        expect(lab.box.get_by_text("Leave full screen")).to_be_visible()
        page.keyboard.press("PageUp")
        expect(lab.readout("k")).to_have_text("39")

        with visit(urlsplit(address)._replace(query="").geturl()) as stranger:
            assert urlsplit(stranger.url).path == "/login"
