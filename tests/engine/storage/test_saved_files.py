"""What is saved comes back whole, and a save that fails leaves the old file."""

import errno
import json
import os
import stat
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest

import engine
from engine.editing import edits
from engine.model import Component, InputError, Rates
from engine.model.base import Record
from engine.storage import files
from engine.storage.project_file import project_bytes, project_from_data
from engine.storage.user_library import UserLibrary
from tests.every_field import (
    COMPONENT,
    DATA,
    every_field,
    every_version_1_field,
    every_version_2_field,
    every_version_3_field,
)
from tests.support import EXPECTED, FIXTURES, ROOT, additions, case, case_data, near

VERSION_1 = FIXTURES / "version-1"
EVERY_FIELD_OF = {1: every_version_1_field, 2: every_version_2_field, 3: every_version_3_field}


def records(value):
    if isinstance(value, Record):
        yield value
        value = tuple(dict(value).values())
    for item in value if isinstance(value, tuple) else ():
        yield from records(item)


def test_the_test_project_sets_every_field_there_is():
    """So that a new field cannot be left out of the round trips below."""
    found = list(records(every_field()))
    changed = {(type(r), name) for r in found for name in r.model_dump(exclude_defaults=True)}
    every = {(type(r), name) for r in found for name in type(r).model_fields}
    assert {name for _, name in every - changed} == {"format", "aggregate"}


@pytest.mark.parametrize("name", [*EXPECTED, "every field"])
def test_save_and_reopen(tmp_path, name):
    project = case(name) if name in EXPECTED else every_field()
    engine.save_project(project, path := tmp_path / "a.msil")
    assert engine.load_project(path) == project
    assert project_bytes(engine.load_project(path)) == path.read_bytes()


def test_key_order_and_fingerprint_depend_on_the_inputs_alone():
    data = case_data("crane")
    project, shuffled = project_from_data(data), project_from_data(json.loads(json.dumps(data, sort_keys=True)))
    assert project_bytes(project) == project_bytes(shuffled)
    dressed = edits.change_function(project.replace(report=project.report.replace(author="A")), 0, collapsed=True)
    assert engine.fingerprint(dressed) == engine.fingerprint(project)
    assert engine.fingerprint(project.with_profile(coverage=0.9000001)) != engine.fingerprint(project)


@pytest.mark.parametrize("name", ["every-field.msil", "every-field.xlsx"])
@pytest.mark.parametrize("version", EVERY_FIELD_OF)
def test_the_files_of_each_version_open_whole(version, name):
    assert engine.load_project(FIXTURES / f"version-{version}" / name) == EVERY_FIELD_OF[version]()


@pytest.mark.parametrize(("version", "name"), [(1, "crane"), (2, "flood-pump"), (3, "pump-fleet")])
def test_the_fingerprint_and_the_result_of_each_version_stay(version, name):
    project = engine.load_project((folder := FIXTURES / f"version-{version}") / f"{name}.xlsx")
    assert engine.fingerprint(project) == (folder / f"{name}-fingerprint.txt").read_text().strip()
    assert engine.analyse(project).to_dict()["continuous"] == near(EXPECTED[name]["continuous"], 1e-7)


@pytest.mark.parametrize("version", [2, 3])
def test_a_later_library_opens_whole(data_folder, version):
    (data_folder / "library.json").write_bytes((FIXTURES / f"version-{version}" / "library.json").read_bytes())
    library = UserLibrary()
    library.refresh()
    assert tuple(library.entries.values()) == EVERY_FIELD_OF[version]().components


def test_a_version_1_library_opens_whole(data_folder):
    (data_folder / "library.json").write_bytes((VERSION_1 / "library.json").read_bytes())
    library = UserLibrary()
    library.refresh()
    assert [c.model_dump(exclude_unset=True) for c in library.entries.values()] == DATA["components"]
    assert library.entries["007"] == Component.checked(COMPONENT)


def test_a_save_keeps_the_previous_version(tmp_path):
    for name in ("crane", "single-axis"):
        engine.save_project(case(name), tmp_path / "a.msil")
    assert engine.load_project(tmp_path / "a.msil.bak") == case("crane")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.msil", "a.msil.bak"]


@pytest.mark.parametrize(
    ("call", "number", "words"),
    [
        ("fsync", errno.ENOSPC, "disk is full"),
        ("replace", errno.EACCES, "open in another program"),
        ("open", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch, call, number, words):
    engine.save_project(case("crane"), path := tmp_path / "a.msil")

    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    with monkeypatch.context() as patch:
        patch.setattr(files.os, call, fail)
        patch.setattr(files, "_SECONDS_FOR_A_LOCK", 0.1)
        with pytest.raises(InputError, match=words):
            engine.save_project(case("single-axis"), path)
    assert engine.load_project(path) == case("crane") and list(tmp_path.iterdir()) == [path]


def test_a_file_that_is_held_for_some_seconds_is_waited_for(tmp_path, monkeypatch):
    """The clock is the sum of the pauses, so that the test does not wait."""
    engine.save_project(case("crane"), path := tmp_path / "a.msil")
    pauses, held_for = [], 3

    def held(action):
        def attempt(*arguments):
            if sum(pauses) < held_for:
                raise PermissionError(errno.EACCES, "Permission denied")
            pauses.clear()
            return action(*arguments)

        return attempt

    monkeypatch.setattr(
        files, "time", SimpleNamespace(time=time.time, sleep=pauses.append, monotonic=lambda: sum(pauses))
    )
    monkeypatch.setattr(os, "replace", held(os.replace))
    monkeypatch.setattr(files, "open", held(open), raising=False)
    engine.save_project(case("single-axis"), path)
    assert engine.load_project(path) == case("single-axis")
    held_for = 60
    with pytest.raises(InputError, match="If Excel has it, close it there"):
        engine.load_project(path)


def test_a_drive_that_cannot_tell_a_real_path(tmp_path, monkeypatch, msil):
    def unrecognised(*_, **__):
        raise OSError(errno.EINVAL, "The volume does not contain a recognized file system")

    engine.save_project(case("single-axis"), path := tmp_path / "a.msil")
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "realpath", unrecognised)
        status = msil("import", FIXTURES / "sheets" / "one-device.xlsx", "--into", path)[0]
    assert status == 0 and len(engine.load_project(path).components) == len(case("single-axis").components) + 1


def test_a_read_only_file_is_not_replaced(tmp_path):
    engine.save_project(case("crane"), path := tmp_path / "a.msil")
    path.chmod(stat.S_IREAD)
    with pytest.raises(InputError, match="read-only"):
        engine.save_project(case("single-axis"), path)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_a_folder_that_really_is_read_only(tmp_path):
    """Root may write anywhere, so the child gives that up first."""
    script = """
import os, sys, engine
project = engine.load_project(sys.argv[1])
engine.save_project(project, sys.argv[1])
os.chdir(os.path.dirname(sys.argv[1]))
os.chmod(".", 0o555)
if os.geteuid() == 0:
    os.setuid(65534)
try:
    engine.save_project(project, "new.msil")
except engine.InputError as error:
    print(error)
"""
    engine.save_project(case("crane"), path := tmp_path / "a.msil")
    done = subprocess.run([sys.executable, "-c", script, path], cwd=ROOT, capture_output=True, text=True)
    tmp_path.chmod(0o755)
    assert "the folder is read-only" in done.stdout, done.stderr


def test_killing_the_process_during_saves(tmp_path):
    script = """
import itertools, sys, engine
projects = [engine.load_project(name) for name in sys.argv[2:]]
for count, project in enumerate(itertools.cycle(projects)):
    engine.save_project(project, sys.argv[1])
    if count == 2:
        print(flush=True)
"""
    names, path = ("crane", "single-axis"), tmp_path / "a.msil"
    for attempt in range(5):
        command = [sys.executable, "-c", script, path, *(FIXTURES / "cases" / f"{name}.msil" for name in names)]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as child:
            assert child.stdout.readline()
            time.sleep(0.007 * attempt)
            child.kill()
        assert {engine.load_project(path), engine.load_project(files.backup_path(path))} <= set(map(case, names))


def entry(name):
    return Component(id=name, name=name, fit=Rates(du=1))


def test_two_copies_keep_each_others_entries():
    first, second = UserLibrary(), UserLibrary()
    first.make(additions([entry("a"), entry("b")]))
    second.make([{"c": (None, entry("c")), "a": (entry("a"), None)}])
    first.make(additions([entry("d")]))
    second.refresh()
    assert list(first.entries) == list(second.entries) == ["b", "c", "d"]


@pytest.mark.parametrize("ours", [None, entry("a").replace(fit={"du": 3})])
def test_what_another_copy_has_edited_is_neither_deleted_nor_overwritten(ours):
    first, second, theirs = UserLibrary(), UserLibrary(), entry("a").replace(fit={"du": 2})
    first.make(additions([entry("a")]))
    second.make([{"a": (entry("a"), theirs)}])
    first.make([{"a": (entry("a"), ours)}])
    second.refresh()
    assert second.entries["a"] == theirs and "Another running copy has changed 'a'" in first.notices[0]
    assert [kept.fit.du for kept in second.entries.values()] == ([2, 3] if ours else [2])


def test_processes_that_write_the_library_at_once():
    script = """
import sys
from engine.storage.user_library import UserLibrary
from engine.model import Component, Rates
library = UserLibrary()
sys.stdin.read()
for number in range(25):
    library.make([{(key := f"{sys.argv[1]}{number}"): (None, Component(id=key, name="x", fit=Rates()))}])
"""
    children = [
        subprocess.Popen([sys.executable, "-c", script, name], cwd=ROOT, stdin=subprocess.PIPE) for name in "abc"
    ]
    for child in children:
        child.stdin.close()
    assert [child.wait(60) for child in children] == [0, 0, 0]
    library = UserLibrary()
    library.refresh()
    assert len(library.entries) == 75


@pytest.mark.parametrize("damage", [b"", b'{"format": "msil-library", "version": 1, "components": [{"id"', b"\0" * 99])
@pytest.mark.parametrize("earlier", [[], ["a"]])
def test_a_damaged_library_is_set_aside(data_folder, damage, earlier):
    for name in earlier and ["a", "b"]:
        UserLibrary().make(additions([entry(name)]))
    (data_folder / "library.json").write_bytes(damage)
    library = UserLibrary()
    library.refresh()
    assert [path.read_bytes() for path in data_folder.glob("library-damaged-*")] == [damage]
    assert list(library.entries) == earlier and "set aside" in library.notices[0]
    assert (data_folder / "library.json").exists() == bool(earlier)


def test_a_newer_library_is_left_alone(data_folder):
    (path := data_folder / "library.json").write_text(text := '{"format": "msil-library", "version": 4}')
    with pytest.raises(InputError, match="newer"):
        UserLibrary().make(additions([entry("a")]))
    assert path.read_text() == text


def test_what_uses_nothing_new_is_saved_as_version_1(data_folder):
    released = json.loads((VERSION_1 / "every-field.msil").read_text(encoding="utf-8"))
    assert json.loads(project_bytes(every_version_1_field())) == released
    UserLibrary().make(additions(every_version_1_field().components))
    saved, released = (json.loads((folder / "library.json").read_bytes()) for folder in (data_folder, VERSION_1))
    assert saved == released


@pytest.mark.parametrize(
    "edit",
    [
        lambda p: edits.change_component(p, p.components[0].id, start_failure=1e-4),
        lambda p: edits.change_stage(p, p.stages[0].id, voting="standby"),
        lambda p: p.replace(sil=p.sil.replace(proof_coverage=0.9)),
        lambda p: p.replace(report=p.report.replace(omitted_sections=("test_sheet",))),
    ],
)
def test_anything_new_makes_it_version_2(edit):
    assert json.loads(project_bytes(edit(case("single-axis"))))["version"] == 2
