extends CharacterBody2D

const SPEED = 110.0
const JUMP_VELOCITY = -300.0
const MAX_FALL_SPEED = 400.0


func _physics_process(delta: float) -> void:
	if not is_on_floor():
		velocity.y = minf(velocity.y + get_gravity().y * delta, MAX_FALL_SPEED)
	if Input.is_action_just_pressed("ui_accept") and is_on_floor():
		velocity.y = JUMP_VELOCITY
	velocity.x = Input.get_axis("ui_left", "ui_right") * SPEED
	move_and_slide()
