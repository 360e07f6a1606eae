"""A program written against a release keeps working. `surface.py` says what is compared."""

import json
from pathlib import Path

import pytest

import relwidgets as rw
from tests.api.surface import surface

RELEASES = {
    path.stem: json.loads(path.read_bytes())
    for path in sorted((Path(__file__).parent / "released").glob("*.json"))
}
# Defaults that gave a wrong result. The changelog says how to get each old answer.
CORRECTED = {
    "2fa3f38": {
        "relwidgets.project_one_shot": ["the default of prior was 'empirical', and is 'bayes'"]
    }
}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=RELEASES)
def commit(request):
    return request.param


@pytest.fixture
def release(commit):
    return RELEASES[commit]


@pytest.fixture(scope="module")
def now():
    return surface()


def breaks_in_call(then, now):
    """Why a call that suited the parameters `then` might not suit those of `now`."""
    places = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    if any(name.startswith("_") for name, *_ in then):  # a result that only the package can make
        return
    for place, (name, kind, default) in enumerate(then):
        if name not in places:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = places.pop(name)
        if kind in POSITIONAL and (new_place != place or new_kind not in POSITIONAL):
            yield f"{name} has moved"
        if default not in ("required", new_default):
            yield f"the default of {name} was {default}, and is {new_default}"
    for name, (_, kind, default) in places.items():
        if default == "required" and not kind.startswith("VAR"):
            yield f"{name} is new, and has no default"


def breaks(then, now):
    if "parameters" in then:
        yield from breaks_in_call(then["parameters"], now["parameters"])
    for name, taken in then.get("members", {}).items():
        if name not in now["members"]:
            yield f"{name} is gone"
        elif taken is not None:
            yield from (f"{name}: {why}" for why in breaks_in_call(taken, now["members"][name]))
    for name, trait in then.get("traits", {}).items():
        current = now["traits"].get(name)
        if current is None or trait["settable"] > current["settable"]:
            yield f"the trait {name} is gone, or is now read-only"
        elif "value" in trait and trait["value"] != current.get("value"):
            yield f"the trait {name} opened on {trait['value']!r}, not {current.get('value')!r}"
    for name, kind in then.get("parts", {}).items():
        there = any(name in now[group] for group in ("parts", "members", "traits"))
        if not there or kind not in (None, now["parts"].get(name)):
            yield f"the part {name} is gone, or is another kind of widget"


def test_every_name_parameter_trait_and_part(commit, release, now):
    assert set(release["names"]) <= set(now["names"])
    found = {
        name: list(breaks(then, now["names"][name])) for name, then in release["names"].items()
    }
    broken = {name: reasons for name, reasons in found.items() if reasons}
    assert broken == CORRECTED.get(commit, {})


def test_every_flag_and_address(release, now):
    for command, flags in release["flags"].items():
        assert set(flags) <= set(now["flags"][command])
    assert set(release["addresses"]) <= set(now["addresses"])


def test_the_comparison_sees_a_break(release):
    then = release["names"][f"{rw.__name__}.assurance_plans"]
    renamed = [[name.replace("requirement", "goal"), *rest] for name, *rest in then["parameters"]]
    assert list(breaks(then, {"parameters": renamed})) == [
        "requirement is gone",
        "goal is new, and has no default",
    ]


def test_no_plumbing_is_held(release):
    held = {
        name
        for entry in release["names"].values()
        for group in ("members", "traits", "parts")
        for name in entry.get(group, ())
    }
    assert {"value", "explorer", "describe", "controls"} <= held
    assert not held & {"flow", "pull", "forms", "links", "saving", "expression", "shown_table"}
