from __future__ import annotations

from hub.plugin import View, hookimpl, lazy

HUB_API = 1


@hookimpl
def hub_views() -> list[View]:
    return [View(name="terminal", summary="text", render=lazy("hub_report._terminal:render"))]
