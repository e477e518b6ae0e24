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
        let (sprite, block) = (&mut self.world.loose[index], self.stage.block);
        let breed = self.book.breed(sprite.kind);
        let (SpriteBehaviour::Avatar(avatar), Liveness::Alive) = (&breed.behaviour, sprite.fate)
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
                if sprite.step(breed, direction, 0.0, block)
                    && avatar.steering == AvatarSteering::Facing
                {
                    sprite.orientation = sprite.heading();
                }
            }
            AvatarSteering::Adrift => sprite.drift(breed, block),
            AvatarSteering::Ongoing | AvatarSteering::Turning => {
                let SpriteDirection { x, y } = sprite.orientation;
                let is_right_angle = direction.x * x + direction.y * y == 0;
                let may_turn = avatar.steering == AvatarSteering::Ongoing || is_right_angle;
                if direction != SpriteDirection::NONE && may_turn {
                    sprite.orientation = direction;
                }
                sprite.drift(breed, block);
            }
        }
        let vacated = sprite.vacated(block);
        if action == Action::Use {
            self.shoot(avatar, index);
        }
        if let Some((trail, at)) = avatar.trail.zip(vacated) {
            self.create(trail, at);
        }
    }

    fn shoot(&mut self, avatar: &AvatarBehaviour, index: usize) {
        let shooter = self.world.loose[index];
        let is_loaded = |weapon: &&Weapon| {
            weapon.ammunition.is_none_or(|it| self.world.held(shooter.serial, it) > weapon.reserve)
        };
        let Some(weapon) = avatar.weapons.iter().find(is_loaded) else { return };
        let reach = if avatar.shoots_ahead { self.stage.block } else { 0 };
        let created = self.create(weapon.shot, shooter.at.moved(shooter.orientation, reach));
        let Some(shot) = created.and_then(|id| self.world.get_mut(id)) else { return };
        if avatar.shoots_ahead && shot.is_oriented {
            shot.orientation = shooter.orientation;
        }
        if let Some(ammunition) = weapon.ammunition {
            self.world.add_stock(shooter.serial, ammunition, -weapon.cost);
        }
    }
}
