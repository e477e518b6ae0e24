# Measures the sample project's jump, and then presses the keys of each solution in runs.jsonl, tick by
# tick, in the scene that it is for. The player's own script does the rest.
extends SceneTree

const LEAST_SHARE_WON = 0.95
const ACTIONS = {"L": "ui_left", "R": "ui_right", "J": "ui_accept"}
## An area tells of a body a tick or two after it has come.
const TICKS_TO_NOTICE = 3
## Godot's body begins to fall from a ledge later than Waytile's. So a jump waits for the landing, for at
## most so many ticks. That is all the steering.
const TICKS_TO_LAND = 4

var outcome := ""


func _initialize() -> void:
	await measure_jump()
	var runs := FileAccess.get_file_as_string("res://runs.jsonl").split("\n", false)
	var won := 0
	for line in runs:
		var run: Dictionary = JSON.parse_string(line)
		await play("res://new/%s.tscn" % run.name, run.inputs)
		if outcome == "won":
			won += 1
		else:
			print("godot: %s was %s" % [run.name, outcome])
	print("godot: its player won %d of %d generated scenes" % [won, runs.size()])
	quit(0 if won > 0 and won >= LEAST_SHARE_WON * runs.size() else 1)


func measure_jump() -> void:
	var level := await open("res://levels/level_1.tscn")
	var player: CharacterBody2D = level.get_node("Player")
	for tick in 10:
		await press("")
	var ground := player.position.y
	var top := ground
	for tick in 60:
		await press("J" if tick == 0 else "")
		top = minf(top, player.position.y)
	var formula: float = player.JUMP_VELOCITY ** 2 / (2 * player.get_gravity().y)
	print("godot: a jump is %.2f pixels high, and %.2f by the formula" % [ground - top, formula])
	level.free()


func play(path: String, inputs: Array) -> void:
	var level := await open(path)
	outcome = "not finished"
	level.won.connect(end.bind("won"))
	level.lost.connect(end.bind("lost"))
	for input: Array in inputs + [["", TICKS_TO_NOTICE]]:
		for tick in TICKS_TO_LAND:
			if "J" in input[0] and not level.player.is_on_floor():
				await press("")
		for tick in int(input[1]):
			await press(input[0] if tick == 0 else input[0].replace("J", ""))
	level.free()


func end(how: String) -> void:
	if outcome == "not finished":
		outcome = how


func open(path: String) -> Node:
	await press("")
	var level: Node = load(path).instantiate()
	root.add_child(level)
	return level


## Holds some keys for one tick.
func press(keys: String) -> void:
	for key: String in ACTIONS:
		if key in keys:
			Input.action_press(ACTIONS[key])
		else:
			Input.action_release(ACTIONS[key])
	await process_frame
