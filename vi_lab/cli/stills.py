"""A saved chapter names widgets that died with its kernel. It reopens with their stills, and not with errors."""

from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

WIDGET = "application/vnd.jupyter.widget-view+json"


def show_stills(notebook: dict[str, Any]) -> None:
    """Drop each lab's widget, which leaves the picture stored beside it."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if (data := output.get("data", {})).get("text/plain", "").startswith("<lab "):
                data.pop(WIDGET, None)


class StillsManager(AsyncLargeFileManager):
    """Jupyter's own access to files. A notebook whose kernel still runs keeps its live labs, as on a page reload."""

    async def get(
        self, path: str, content: bool = True, type: Any = None, format: Any = None, require_hash: bool = False
    ) -> Any:
        model = await super().get(path, content, type, format, require_hash)
        server: Any = self.parent
        if content and model["type"] == "notebook" and not await server.session_manager.session_exists(model["path"]):
            show_stills(model["content"])
        return model
