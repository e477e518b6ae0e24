"""Checks the levels that real games ship, for each game's own player, against the judge.

Usage: shipped.py JUDGE_FOLDER WAYTILE GAME_FOLDER...

It fails if the judge's search wins a level that Waytile does not, or if Waytile's inputs do not
win under the judge's physics in a game that has only plain boxes. It also prints how long the checks took.
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

judge_folder, waytile, *game_folders = sys.argv[1:]
sys.path.insert(0, judge_folder)

import body
import checks
import games
import told


def in_units(boxes):
    corners = [(x, y, x + max(w, 1), y + max(h, 1)) for x, y, w, h in boxes]
    return [tuple(round(pixels * body.UNIT) for pixels in box) for box in corners]


def inputs_win(level, facts, inputs):
    player = body.Body(*facts["player"], **facts["physics"])
    world = body.World((level.width, level.height), level.cell, checks.boxes_by_role(level, facts), player)
    if facts.get("start_px"):
        feet = facts["start_px"][0], facts["start_px"][1] + facts["player"][1] / 2
    else:
        x, y, w, h = games.boxes(level, facts["start"])[0]
        feet = x + w / 2, y + h
    goals = games.boxes(level, facts["goal"])
    if facts["won_by"] == "right_edge":
        goals = [((level.width - 1) * level.cell, 0, level.cell, level.height * level.cell)]

    states = world.replay(world.start(*feet), inputs)
    survives = len(states) == 1 + sum(ticks for _, ticks in inputs)
    items = in_units(games.boxes(level, facts["collect"]))
    has_items = all(any(world.touches(state, item) for state in states) for item in items)
    is_at_goal = not goals or any(world.touches(states[-1], goal) for goal in in_units(goals))
    return survives and has_items and is_at_goal


def checked_levels(folder, facts):
    """Each shipped level as the judge reads it, with Waytile's record of it."""
    levels = games.levels(facts, Path(folder) / "files")
    paths, flags = told.level_paths(folder, facts), told.flags(folder, facts)
    with tempfile.TemporaryDirectory() as scratch:
        game = Path(scratch) / "game"
        subprocess.run([waytile, "new-game", *paths, *flags, "--out", game], check=True, capture_output=True)
        command = [waytile, "check", "--game", game, "--json", "--threads", "1", *paths]
        lines = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    return list(zip(levels, map(json.loads, lines), strict=True))


faults, records = [], []
for folder in game_folders:
    facts = told.read_facts(folder)
    checked = checked_levels(folder, facts)
    records += [record for _, record in checked]
    if not facts.get("physics") or facts["won_by"] in ("exits", "nothing"):
        continue
    for level, record in checked:
        if record["verdict"] == "playable":
            is_plain = not re.search("slopes|moving platforms", str(facts["other_mechanics"]))
            if is_plain and not inputs_win(level, facts, record["inputs"]):
                faults.append(f"{record['name']}: the inputs do not win in the judge")
        elif checks.beatable(level, [level], facts) is None:
            faults.append(f"{record['name']}: {record['verdict']}, but the judge wins it")

millis = [record["millis"] for record in records]
print(f"{sum(record['verdict'] == 'playable' for record in records)} of {len(records)} shipped levels are won")
print(f"a check takes {statistics.median(millis):.1f} ms at the median, and at most {max(millis):.0f} ms")
sys.exit("\n".join(faults) or None)
