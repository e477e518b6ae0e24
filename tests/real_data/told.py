"""Prints the arguments of `new-game` that tell it all about a real game, one a line.

Usage: told.py JUDGE_FOLDER GAME_FOLDER
"""

import json
import sys
from pathlib import Path

sys.path.insert(0, sys.argv[1])

import games
import score


def read_facts(folder):
    facts = json.loads((Path(folder) / "facts.json").read_text())
    # A game has one fixed start, so the maps for which its code has another are left out.
    facts["maps"] = [path for path in facts["maps"] if Path(path).stem not in facts.get("start_px_by_map", ())]
    return facts


def level_paths(folder, facts):
    paths = [Path(folder) / "files" / path for path in facts["maps"]]
    if facts.get("levels") and facts["tool"] == "ldtk":
        return [paths[0] / name for name in facts["levels"]]
    return paths


def flags(folder, facts):
    return score.role_flags(facts, games.levels(facts, Path(folder) / "files")) + score.player_flags(facts)


if __name__ == "__main__":
    folder = sys.argv[2]
    facts = read_facts(folder)
    print(*level_paths(folder, facts), *flags(folder, facts), sep="\n")
