"""Plays new maps in Arcade's own platformer engine, steering along Waytile's solutions.

Usage: arcade_engine.py JUDGE_FOLDER WAYTILE DATA_FOLDER

Arcade loads each map, and does all the moving and colliding: walls, ramps, ladders and moving platforms. This
script is the rest of a game, as in Arcade's tutorial: keys, dangers, planks, springs and a gate. It
presses only the keys that a player has.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

judge_folder, waytile, data = sys.argv[1:4]
sys.path.insert(0, judge_folder)

import pyglet

pyglet.options.shadow_window = False

import arcade
import review
import told

MAPS_A_GAME = 20
LEAST_PERCENT = 95
# For how many ticks the player may fall behind the solution at one place.
PATIENCE = 30


@dataclass
class Game:
    """Speeds are in pixels a second. `sort` gives the part that a sprite of a layer plays."""

    name: str
    player: tuple
    physics: dict
    sort: object
    stroke_for: object
    flags: list = field(default_factory=list)


def ruins_part(layer, sprite):
    kinds = {"plank": "plank", "ladder": "ladder", "spikes": "danger", "spring": "spring", "Lift": "lift",
             "Gate": "gate", "Key": "key", "Goal": "goal"}
    return "wall" if layer == "Ground" else kinds.get(sprite.properties.get("class") or sprite.properties.get("type"))


def part_by_layer(facts):
    roles = {"solid": "wall", "ladder": "ladder", "deadly": "danger", "goal": "goal"}
    parts = {it["layer"]: part for role, part in roles.items() for it in facts[role]}
    return lambda layer, sprite: parts.get(layer, "lift" if sprite.change_x or sprite.change_y else None)


def start_lift(lift):
    """Gives a lift of Ruins the limits that Arcade's engine turns it at."""
    dx, dy, speed = (lift.properties.get(name, 0) for name in ("dx", "dy", "speed"))
    if dx:
        lift.boundary_left, lift.boundary_right = lift.left + min(dx, 0), lift.right + max(dx, 0)
        lift.change_x = speed / 60 * (1 if dx > 0 else -1)
    if dy:
        lift.boundary_bottom, lift.boundary_top = lift.bottom - max(dy, 0), lift.top - min(dy, 0)
        lift.change_y = speed / 60 * (-1 if dy > 0 else 1)


class Play:
    def __init__(self, game, path, record):
        tiles = arcade.load_tilemap(path, lazy=True, hit_box_algorithm=arcade.hitbox.algo_bounding_box)
        self.parts = {part: arcade.SpriteList(lazy=True, use_spatial_hash=part == "wall") for part in
                      ("wall", "plank", "ladder", "danger", "spring", "lift", "gate", "key", "goal", None)}
        for layer, sprites in tiles.sprite_lists.items():
            for sprite in sprites:
                self.parts[game.sort(layer, sprite)].append(sprite)
        for lift in self.parts["lift"]:
            start_lift(lift)
        self.speeds = {key: value / 60 for key, value in ({"climb": game.physics["run"]} | game.physics).items() if value}
        self.cell, self.width = tiles.tile_width, tiles.width * tiles.tile_width
        self.trace = [(x * self.cell, (tiles.height - y) * self.cell) for x, y in record["trace"]]
        self.keys = [keys if tick == 0 else keys.replace("J", "") for keys, ticks in record["inputs"] for tick in range(ticks)]
        self.player = arcade.SpriteSolidColor(*game.player)
        self.player.center_x, self.player.bottom = self.trace[0][0], self.trace[0][1] + 1
        self.underfoot = arcade.SpriteList(lazy=True)
        self.engine = arcade.PhysicsEnginePlatformer(
            self.player, platforms=self.parts["lift"], gravity_constant=self.speeds["gravity"] / 60,
            ladders=self.parts["ladder"], walls=[self.parts["wall"], self.parts["gate"], self.underfoot])

    def touches(self, part):
        return arcade.check_for_collision_with_list(self.player, self.parts[part], method=3)

    def is_won(self):
        at, behind = 0, 0
        for _ in range(3 * len(self.keys) + 120):
            is_ready = self.press_keys(min(at, len(self.keys) - 1), behind >= PATIENCE)
            at, behind = (at + 1, 0) if is_ready else (at, behind + 1)
            self.tick(climbs_down="D" in self.keys[min(at, len(self.keys) - 1)])
            if self.has_missed_jump(min(at, len(self.keys) - 1)):
                at = max((tick for tick, keys in enumerate(self.keys[:at]) if "J" in keys), default=at)
            if self.touches("danger") or self.player.top < 0:
                return False
            if self.touches("goal") or not self.parts["goal"] and self.player.right > self.width - self.cell:
                return True
        return False

    def has_missed_jump(self, at):
        """Whether the player stands well below the solution, and so must take its last jump again."""
        is_below = self.trace[at][1] - self.player.bottom > self.cell
        return is_below and self.player.change_y == 0 and not self.engine.is_on_ladder() and self.engine.can_jump(2)

    def press_keys(self, at, is_impatient):
        """Makes for where the solution is after a tick. Says whether to go on to the next."""
        player, (x, y), keys, run = self.player, self.trace[at], self.keys[at], self.speeds["run"]
        off_x, off_y, on_ladder = x - player.center_x, y - player.bottom, self.engine.is_on_ladder()
        # The solution's own key is kept unless it would leave the player well off the way.
        side = ("R" in keys) - ("L" in keys)
        if abs(off_x - side * run) > run:
            side = 0 if abs(off_x) <= run / 2 else 1 if off_x > 0 else -1
        player.change_x = side * run
        has_footing = on_ladder or player.change_y <= 0 and self.engine.can_jump(2)
        is_near = abs(off_x) <= 1.5 * run or is_impatient
        if "J" in keys or is_impatient and not on_ladder and off_y > self.cell / 4:
            if has_footing and is_near:
                player.change_y = self.speeds["jump"]
            return has_footing and is_near or is_impatient
        if on_ladder and abs(player.change_y) <= self.speeds["climb"]:
            climb = self.speeds["climb"]
            player.change_y = 0 if abs(off_y) <= climb / 2 else climb if off_y > 0 else -climb
            return is_near and abs(off_y) <= (climb if "D" in keys else self.cell / 2) or is_impatient
        if on_ladder:
            # The engine has no gravity on a ladder, and the player has not taken hold of this one.
            player.change_y -= self.engine.gravity_constant
        return is_near or not has_footing

    def tick(self, climbs_down):
        player = self.player
        below = [it for it in self.parts["plank"] if it.top <= player.bottom + 0.3 and player.change_y <= 0]
        self.underfoot.clear()
        self.underfoot.extend([] if climbs_down else below)
        player.change_y = max(player.change_y, -self.speeds.get("max_fall", 1e9))
        self.engine.update()
        if self.touches("spring") and player.change_y <= 0:
            player.change_y = self.speeds["spring"]
        if self.touches("key"):
            self.parts["gate"].clear()


def games(scratch):
    @dataclass
    class RuinsSize:
        width: int = 56
        height: int = 24

    physics = {"run": 120, "gravity": 1000, "jump": 350, "max_fall": 420, "climb": 80, "spring": 500}
    yield Game("ruins", (12, 28), physics, ruins_part, RuinsSize()), scratch / "ruins", ".tmx"
    # These two were written for Arcade.
    for folder in (Path(data) / "games/arcade", Path(data) / "more-games/realpython-alien"):
        facts, root = told.read_facts(folder), scratch / folder.name
        facts, examples = review.prepare(waytile, facts, folder / "files", root)
        game = Game(str(root / "made-game"), facts["player"], facts["physics"], part_by_layer(facts), examples[0], ["--like", examples[0].name])
        first = root / facts["maps"][0]
        yield game, first.parent, ".tmj" if first.suffix == ".json" else ".tmx"


def outcomes(scratch):
    for game, folder, suffix in games(scratch):
        for seed in range(MAPS_A_GAME):
            path, route = folder / f"new-{seed}{suffix}", scratch / "route.txt"
            route.write_text(review.stroke(seed // 2, game.stroke_for, seed))
            command = [waytile, "generate", "--game", game.name, *game.flags, "--seed", str(seed), "--out", path]
            if subprocess.run(command + ["--route", route] * (seed % 2), capture_output=True).returncode:
                print(f"{folder.name} {seed}: no map was made")
                continue
            checked = subprocess.run([waytile, "check", "--game", game.name, "--json", "--trace", path], capture_output=True)
            record = json.loads(checked.stdout)
            play = Play(game, path, record) if record["verdict"] == "playable" else None
            is_won = bool(play and play.is_won())
            if not is_won:
                print(f"{game.name} {seed}: lost" + (f" at column {play.player.center_x / play.cell:.1f}" if play else ", with no solution"))
            yield is_won


with tempfile.TemporaryDirectory() as scratch:
    results = list(outcomes(Path(sys.argv[4] if sys.argv[4:] else scratch)))
print(f"{sum(results)} of {len(results)} maps are won in Arcade {arcade.__version__}")
sys.exit(len(results) < 2.5 * MAPS_A_GAME or 100 * sum(results) < LEAST_PERCENT * len(results))
