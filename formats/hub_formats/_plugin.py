"""Registers the exporters to SMV and to Alloy."""

from hub.plugin import Exporter, hookimpl, lazy

HUB_API = 1


@hookimpl
def hub_exporters() -> list[Exporter]:
    return [
        Exporter(
            name="smv",
            summary="NuSMV models in quantifier order, and a HyperLTL formula",
            export=lazy("hub_formats._exporters:export_smv"),
        ),
        Exporter(
            name="alloy",
            summary="an Alloy model with trace sigs",
            export=lazy("hub_formats._exporters:export_alloy"),
        ),
    ]
