extends Node2D

signal won
signal lost

@export_file("*.tscn") var next_level := "res://menu.tscn"

@onready var player: CharacterBody2D = $Player
@onready var camera: Camera2D = $Player/Camera2D


func _physics_process(_delta: float) -> void:
	if player.position.y > camera.limit_bottom + 32:
		_on_hurt(player)


func _on_hurt(_player: Node2D) -> void:
	lost.emit()
	_go_to(scene_file_path)


func _on_flag_reached(_player: Node2D) -> void:
	won.emit()
	_go_to(next_level)


func _go_to(path: String) -> void:
	if get_tree().current_scene == self:
		get_tree().change_scene_to_file.call_deferred(path)
