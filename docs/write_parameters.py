"""Write parameters.md from the methods' own declarations."""

from pathlib import Path

from tugbench.methods.parameters import Parameter
from tugbench.methods.registry import BUILT_IN, method_class

INTRODUCTION = """# Parameters

<!-- Written by docs/write_parameters.py. Edit the declarations in the code, then run it. -->

Set a parameter as `tb.segment(session, "dtw", templates=5)`, as `--set templates=5`, or with its
control in the workbench. Name a preset as `"dtw:published"`. Changing a parameter that is marked
*refit* discards the method's fit.
"""


def _row(declared: Parameter) -> str:
    default = (
        str(declared.default).lower() if isinstance(declared.default, bool) else declared.default
    )
    meaning = declared.help.replace("|", "\\|") + (" (*refit*)" if declared.refit else "")
    shown = f"`{default}`" if default != "" else "empty"
    return f"| `{declared.name}` | {shown} | {declared.allowed()} | {meaning} |"


def page() -> str:
    lines = [INTRODUCTION]
    for name in BUILT_IN:
        method = method_class(name)
        lines += [
            f"## {name}",
            "",
            "| Parameter | Default | Allowed | Meaning |",
            "|---|---|---|---|",
        ]
        lines += [*map(_row, method.parameters().values()), ""]
        for preset, settings in method.presets.items():
            changes = ", ".join(f"`{key}={value}`" for key, value in settings.items())
            lines += [f"Preset `{preset}`: {changes or 'the defaults'}.", ""]
    return "\n".join(lines)


if __name__ == "__main__":
    Path(__file__).with_name("parameters.md").write_text(page(), encoding="utf-8")
