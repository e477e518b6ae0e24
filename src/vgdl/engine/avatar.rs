//! What the player's action does.

use super::sprite::Liveness;
use super::tick::Tick;
use crate::level::Side;
use crate::play::Action;
use crate::vgdl::rulebook::{AvatarBehaviour, AvatarSteering, Weapon};
use crate::vgdl::{SpriteBehaviour, SpriteDirection};

impl Tick<'_> {
    pub(super) fn steer(&mut self, action: Action) {
        let Some(index) = self.world.avatar_index() else { return };
        let (sprite, cell_size) = (&mut self.world.dynamic[index], self.simulator.cell_size);
        let kind_definition = self.rulebook.kind_definition(sprite.kind);
        let (SpriteBehaviour::Avatar(avatar), Liveness::Alive) =
            (&kind_definition.behaviour, sprite.liveness)
        else {
            return;
        };
        let direction = match action {
            Action::Walk(Side::Left) => SpriteDirection::LEFT,
            Action::Walk(Side::Right) => SpriteDirection::RIGHT,
            Action::Up if avatar.steering != AvatarSteering::Sideways => SpriteDirection::UP,
            Action::Down if avatar.steering != AvatarSteering::Sideways => SpriteDirection::DOWN,
            _ => SpriteDirection::NONE,
        };
        sprite.prepare();
        match avatar.steering {
            AvatarSteering::FourWays | AvatarSteering::Sideways | AvatarSteering::Facing => {
                if sprite.step(kind_definition, direction, 0.0, cell_size)
                    && avatar.steering == AvatarSteering::Facing
                {
                    sprite.orientation = sprite.heading();
                }
            }
            AvatarSteering::Adrift => sprite.drift(kind_definition, cell_size),
            AvatarSteering::Ongoing | AvatarSteering::Turning => {
                let SpriteDirection { x, y } = sprite.orientation;
                let is_right_angle = direction.x * x + direction.y * y == 0;
                let may_turn = avatar.steering == AvatarSteering::Ongoing || is_right_angle;
                if direction != SpriteDirection::NONE && may_turn {
                    sprite.orientation = direction;
                }
                sprite.drift(kind_definition, cell_size);
            }
        }
        let vacated = sprite.vacated(cell_size);
        if action == Action::Use {
            self.shoot(avatar, index);
        }
        if let Some((trail, at)) = avatar.trail.zip(vacated) {
            self.create(trail, at);
        }
    }

    fn shoot(&mut self, avatar: &AvatarBehaviour, index: usize) {
        let shooter = self.world.dynamic[index];
        let is_loaded = |weapon: &&Weapon| {
            weapon.ammunition.is_none_or(|it| self.world.held(shooter.serial, it) > weapon.reserve)
        };
        let Some(weapon) = avatar.weapons.iter().find(is_loaded) else { return };
        let reach = if avatar.shoots_ahead { self.simulator.cell_size } else { 0 };
        let created = self.create(weapon.shot, shooter.at.moved(shooter.orientation, reach));
        let Some(shot) = created.and_then(|id| self.world.get_mut(id)) else { return };
        if avatar.shoots_ahead && shot.is_oriented {
            shot.orientation = shooter.orientation;
        }
        if let Some(ammunition) = weapon.ammunition {
            self.world.add_resource(shooter.serial, ammunition, -weapon.cost);
        }
    }
}
