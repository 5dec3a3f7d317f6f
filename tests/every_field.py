"""A project in which every field has a value other than its default, and users' text is awkward."""

from engine.storage.project_file import project_from_data

LOGO = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="

COMPONENT = {
    "id": "007",
    "name": "=1+1",
    "fit": {"sd": 0.1 + 0.2, "su": 1 / 3, "dd": 2e-7, "du": 40, "no_effect": 5, "annunciation": 6},
    "manufacturer": "<b>x</b>",
    "group": "+SUM(A1)",
    "device_type": "A",
    "symbol": "pump",
    "source": " ő λ & _x0041_ ",
    "origin": {"file": "a b.xlsx", "sheet": "1", "cell": "E3"},
    "assumed_split": {"dangerous_share": 0.5, "detected_share": 0.8},
    "fail_high_low": {"high": 1, "low": 2, "trip": "high", "detects": "none"},
    "field_data": {"failures": 3, "hours": 1e6, "confidence": 0.9},
    "assumption": "@x",
    "environments": {"benign": 1, "fixed": 2, "mobile": 3, "dormant": 0},
    "error_factor": 5,
    "library_id": "user:1",
    "notes": "two\nlines\r\n",
}
LATER_COMPONENT = {
    "origin": {"file": "a b.pdf", "page": 7, "table": "Table 4"},
    "id": "m",
    "name": "With the fields that version 1 lacks",
    "fit": {"su": 500, "du": 500},
    "conditions": "Revision: =C\n40 °C",
    "useful_life_years": 12.5,
    "start_failure": 1e-4,
    "cost": 250,
    "alternatives": ["t", "007"],
    "machinery": {
        "mttfd_years": 150,
        "mttf_years": 70,
        "b10d": 2e6,
        "b10": 1e6,
        "operations_per_hour": 0.5,
        "pfh": 2.3e-9,
        "mtbf_years": 60,
        "dangerous_share": 0.2,
        "dc": 0,
        "sff": 0.9,
        "two_channels": True,
        "sil": 3,
    },
}
DEVICE = {
    "tag": "<b>x</b>",
    "component": "007",
    "quantity": 3,
    "quality_factor": 0.4,
    "storage_factor": 0,
    "environment_factor": 8,
    "tested": False,
    "notes": "=1+1",
}
MISSION = {
    "kind": "mission",
    "name": "=1+1",
    "hours": 30,
    "factor": 2,
    "crew_factor": 1.5,
    "repair_hours": 4,
    "repeat": 2,
}
DATA = {
    "format": "msil-project",
    "version": 1,
    "title": "=1+1 <b>x</b>",
    "notes": "two\nlines\r\n",
    "target_msil": 3,
    "verdict_method": "continuous",
    "profile": {
        "storage_days": 400,
        "test_interval_days": 30,
        "standby_days": 56 / 3,
        "mission_hours": 50,
        "test_hours": 2,
        "coverage": 0.8,
        "latent_coverage": 0.1,
        "storage_factor": 0.2,
        "environment_factor": 4,
        "crew_factor": 1.64,
        "repair_hours": 6,
        "step_hours": 24,
        "mission_entry": "gradual",
    },
    "sil": {"proof_test_hours": 4380, "repair_hours": 24},
    "components": [COMPONENT, {"id": "t", "name": "Total", "fit": {"du": 9}}, {"id": "z", "name": "SD", "fit": {}}],
    "stages": [
        {
            "id": "=A1",
            "role": "supply",
            "voting": "1oo2D",
            "beta": 0.05,
            "beta_detected": 0.01,
            "switchover": 0.98,
            "channels": [[DEVICE, {"tag": "1", "component": "t"}], [{"tag": "2", "component": "t"}]],
            "notes": "007",
        },
        {"id": "unfinished", "role": "logic", "voting": "2oo3", "channels": [[], [{"tag": "3", "component": "z"}], []]},
    ],
    "functions": [
        {"name": "<b>x</b>", "stages": ["=A1"]},
        {"name": "Later", "stages": ["unfinished", "=A1"], "included": False, "collapsed": True, "notes": "@x"},
        {"name": "Later", "stages": [], "included": False},
    ],
    "timeline": {
        "enabled": False,
        "phases": [
            {"kind": "group", "repeat": 2, "phases": [{"kind": "group"}, MISSION]},
            {"kind": "overhaul", "hours": 9},
        ],
    },
    "planning": {
        "test_costs": [{"coverage": 0.9, "cost": 10}, {"coverage": 1, "cost": 0}],
        "error_factor": 2,
        "draws": 50,
        "seed": 7,
    },
    "pool": {
        "failure_rate": 2e-5,
        "detection_rate": 1e-6,
        "repair_hours": 8,
        "hours": 1e5,
        "stages": 3,
        "width": 4,
        "load": 0.1,
        "efficiency_floor": 0.9,
        "campaign_share": 0.5,
        "rate_source": "=1+1",
    },
    "report": {
        "equipment": "<b>x</b>",
        "author": "Ő. Author",
        "organisation": "A & B",
        "date": "2026-01-31",
        "revision": "1.10",
        "logo": LOGO,
        "paper": "Letter",
        "omitted_sections": ["studies", "plan"],
    },
}


def every_version_1_field():
    return project_from_data(DATA)


def every_version_2_field():
    first, second = DATA["stages"]
    device = DEVICE | {"coverage": 0.7, "latent_coverage": 0}
    scored = first | {
        "channels": [[device, *first["channels"][0][1:]], first["channels"][1]],
        "beta_score": {"score": 72.5, "reasons": "=1+1\nApart"},
        "allowed_votings": ["1oo2D", "2oo3"],
        "locked": True,
    }
    later = {
        "components": [*DATA["components"], LATER_COMPONENT],
        "stages": [scored, second | {"allowed_votings": []}],
        "sil": DATA["sil"] | {"proof_coverage": 0.9, "lifetime_hours": 131_400},
        "planning": DATA["planning"] | {"intervals": [10, 45.5]},
        "report": DATA["report"] | {"short": True, "compared_with": "=First"},
        "designs": [{"name": "=First", "date": "2026-01-02", "note": "<b>x</b>", "project": DATA}],
    }
    return project_from_data(DATA | later)


SERVICE = {
    "needed": 2,
    "units": [{"name": "=1+1", "since": "2025-02-03"}, {"name": "007", "since": "2025-03-02", "retired": "2025-06-01"}],
    "events": [
        {"date": "2025-04-03", "unit": "007", "kind": "mission", "hours": 1 / 3, "lost": True, "note": "two\nlines"},
        {"date": "2025-03-04", "unit": "=1+1", "kind": "fault", "device": "1", "open": True, "note": '"\\u0000"'},
        {"date": "2025-03-04", "unit": "=1+1", "kind": "test"},
    ],
    "mapping": [{"about": "kind", "text": "=PM01", "means": "fault"}, {"about": "unit", "text": "12"}],
    "kept": {"components": ["t", "007"], "factors": [1.5, 20], "basis": "123e4"},
}


def every_version_3_field():
    project = every_version_2_field()
    revised = {
        "fit": COMPONENT["fit"],
        "source": "=B.pdf",
        "reason": "<b>x</b>",
        "start_failure": 0.01,
        "assumed": True,
    }
    issued = {"revision": "=A", "program": "1.2.0", "method": "published", "pfm_avg": 1e-4, "conditions": ["beta"]}
    issued["sil"] = [[2, 1]]
    backup = {"name": "=By hand", "stages": ["=A1"], "backs_up": "<b>x</b>"}
    before = {"fit": COMPONENT["fit"], "start_failure": 0.1, "factor": 2, "date": "2026-01-02", "found": 3}
    first, second, *others = project.components
    first = first.replace(before_record=before | {"expected": 0.25})
    return project.replace(
        components=[first, second.replace(revised=revised, rates_from="generic", offered_for="=1+1"), *others],
        functions=[project.functions[0].replace(takeover=0.8), *project.functions[1:], backup],
        service=SERVICE,
        planning=project.planning.replace(keep_sil=False, changeover_cost=75),
        designs=[*project.designs, {"name": "Revision =A", "date": "2026-01-03", "project": DATA, "issued": issued}],
    )


def every_field():
    """Fields of a later version go here, so that the saved files of the earlier ones keep their expectations."""
    return every_version_3_field()
