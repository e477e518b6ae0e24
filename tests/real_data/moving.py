"""Checks the shipped levels of the real games that have slopes or moving platforms, and a goal.

Usage: moving.py JUDGE_FOLDER WAYTILE DATA_FOLDER

Waytile is told each game's roles and physics, and guesses its lifts and slopes.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

judge_folder, waytile, data = sys.argv[1:]
sys.path.insert(0, judge_folder)

import games
import told

LEAST_WON = 28
# What each game's facts say in words, and not as flags. Retux's spring throws 267 pixels high.
MORE_PHYSICS = {"super-pirate-world": "wall_jump=1,drop_through=1", "hawkthorne": "drop_through=1", "retux": "spring=818"}
MORE_FLAGS = {
    "jump-around": ["--solid-bottom"],
    "retux": ["--role", "object:special_blocks 17=spring", "--role", "object:special_blocks 19=spring"],
}


def flags(folder, facts):
    given = told.flags(folder, facts) + MORE_FLAGS.get(facts["name"], [])
    if facts["name"] in MORE_PHYSICS:
        given[given.index("--physics") + 1] += "," + MORE_PHYSICS[facts["name"]]
    if facts.get("start_px"):
        # Arcade's engine pushes its start out of the ground of its first level, by 256 pixels.
        lift = 256 if facts["name"] == "arcade" else 0
        first = games.levels(facts, folder / "files")[0]
        x, y = facts["start_px"]
        given[given.index("--start") + 1] = f"{x},{first.height * first.cell - y + lift}"
        given.append("--start-from-bottom")
    return given


def records(folder):
    facts = json.loads((folder / "facts.json").read_text())
    if not re.search("slopes|moving platforms", str(facts.get("other_mechanics"))) or facts["won_by"] in ("exits", "nothing"):
        return []
    paths = told.level_paths(folder, facts)
    with tempfile.TemporaryDirectory() as scratch:
        game = Path(scratch) / "game"
        subprocess.run([waytile, "new-game", *paths, *flags(folder, facts), "--out", game], check=True, capture_output=True)
        command = [waytile, "check", "--game", game, "--json", "--threads", "1", *paths]
        return list(map(json.loads, subprocess.run(command, capture_output=True, text=True).stdout.splitlines()))


checked = [record for facts in sorted(Path(data).glob("*games/*/facts.json")) for record in records(facts.parent)]
for record in checked:
    problems = "; ".join(f"{it['message']} at {it['x']},{it['y']}" for it in record["violations"][:2])
    print(f"{Path(record['name']).stem:22}{record['verdict']:11}{record['millis']:5.0f} ms  {problems}")
verdicts = [record["verdict"] for record in checked]
print(f"{verdicts.count('playable')} of {len(verdicts)} are won, and {verdicts.count('unplayable')} are called unplayable")
sys.exit(len(verdicts) != 35 or verdicts.count("playable") < LEAST_WON or "unplayable" in verdicts)
