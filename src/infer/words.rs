//! What the names in a map may mean, in the languages that maps are most often made in.

/// What a name suggests. Where it has words of two meanings, the earlier here wins, so that a
/// "background wall" is scenery and an "enemy spawn" is an enemy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameMeaning {
    /// Art behind or above the player, or a note for the game's code.
    Scenery,
    /// Something that moves or breaks, and so is no part of the ground.
    Changing,
    Enemy,
    Deadly,
    OneWay,
    Ladder,
    Rope,
    Diggable,
    /// Something that is there to block the way.
    Collision,
    Goal,
    Player,
    Key,
    Treasure,
    Bonus,
    Door,
    Wall,
    Platform,
    Water,
    /// What can be walked through or over.
    Passable,
    /// What is in the way when seen from above, and mostly scenery from the side.
    Obstacle,
    /// What is stood on when seen from the side, and walked over when seen from above.
    Ground,
    /// The layer that a game is played in, whatever it holds.
    Main,
    /// Where something appears, which need not be the player.
    Start,
}

/// A word that ends in `*` stands for all that begin so.
#[rustfmt::skip]
const WORDS: [(NameMeaning, &str); 23] = [
    (NameMeaning::Scenery, "background* backdrop bg back behind far distant parallax deco* détail* detail* scenery prop \
        shadow* shade sky cloudlayer above over overlay overhead fringe roof canopy light* fog fake secret* \
        camera path waypoint patrol sign music sound no non not fondo fundo fond hintergrund deko* \
        sfondo cielo ciel himmel sombra фон декор* 背景 装饰 装飾 배경"),
    (NameMeaning::Changing, "moving movement mover mobile falling breakable destruct* crumbl* pushable elevator lift móvil movil"),
    (NameMeaning::Enemy, "enem* mob monster* monstr* guard foe boss baddie slime bat goblin skeleton zombie goomba koopa \
        spider snake snail ghost orc ennemi* gegner feind inimigo nemic* враг* 敌 敵"),
    (NameMeaning::Deadly, "deadly damag* hazard* danger* hurt* harm* lethal spike* lava magma trap kill* death dead acid \
        fire flame thorn spine saw sawblade buzzsaw blade laser poison* toxic electric* cactus pit pitfall abyss \
        pincho espinho trampa peligro perigo muerte morte pique piège piege stachel* falle gefahr kolce шип* лава 刺 トゲ"),
    (NameMeaning::OneWay, "oneway onesided solidtop semisolid semi* jumpthrough jumpthru passthrough dropthrough plank ledge"),
    (NameMeaning::Ladder, "ladder climb* vine escalera escada échelle echelle leiter scala лестниц* 梯 はしご"),
    (NameMeaning::Rope, "rope"),
    (NameMeaning::Diggable, "diggable dig"),
    (NameMeaning::Collision, "colli* colis* colid* kolli* koliz* solid* sólid* blocked blocker blocking impass* unpass* \
        unwalk* obstac* obstruct* obstác* barrier hitbox physics boundary boundaries hindernis* коллиз* \
        препятств* 碰撞 障碍 衝突 当たり 충돌"),
    (NameMeaning::Goal, "goal exit finish* portal teleport* warp transition flag* end nextlevel win victory trophy \
        levelend endpoint endzone escape meta objetivo chegada arrivée salida saida saída sortie ausgang ziel uscita выход финиш 出口 终点 ゴール"),
    (NameMeaning::Player, "player hero heroine avatar protagonist jugador jogador joueur spieler giocatore игрок герой 玩家 プレイヤー"),
    (NameMeaning::Key, "key switch lever llave chave clé cle clef schlüssel chiave ключ 钥匙 鍵"),
    (NameMeaning::Treasure, "gold treasure oro tesoro trésor schatz"),
    (NameMeaning::Bonus, "bonus coin gem star diamond jewel crystal fruit cherry cherries apple heart potion food item chest \
        collect* pickup* powerup consumable loot moneda moeda pièce piece münze moneta монет* 金币 コイン"),
    (NameMeaning::Door, "door gate checkpoint stair* puerta porta porte tür дверь 门 ドア"),
    (NameMeaning::Wall, "wall block brick pipe pared* parede muro mur wand wände mauer bloque bloco bloc стен* 墙 壁"),
    (NameMeaning::Platform, "platform* plataforma plateforme plattform* piattaform* платформ* 平台"),
    (NameMeaning::Water, "water ocean sea river lake pond swim* surf* void agua água eau wasser acqua вода 水"),
    (NameMeaning::Passable, "passable walkable enter open empty air"),
    (NameMeaning::Obstacle, "tree rock boulder mountain cliff fence house building furniture crate barrel pillar arbol árbol \
        arbre baum"),
    (NameMeaning::Ground, "ground floor terrain* terreno land grass dirt sand soil earth road suelo piso tierra chao chão sol \
        boden земля пол 地面 地形"),
    (NameMeaning::Main, "main world level game gameplay foreground fg mid middle* base map tilemap"),
    (NameMeaning::Start, "start* spawn* respawn* entrance entry begin* default inicio início départ depart anfang старт 起点 スタート"),
];

/// Words that only a game seen from the side has, and those that only one seen from above has.
pub(super) const SIDE_WORDS: &str = "platform* plataforma plateforme plattform* ladder climb* oneway jump* spring \
    trampoline sky cloud parallax slope gravity";
pub(super) const ABOVE_WORDS: &str =
    "above overhead fringe below encounter* warp road walkable town overworld";

/// Among the words for a bonus, those for food, and those for what a game of tiles needs collected.
pub(super) const FOOD_WORDS: &str = "food heart potion meat apple";
pub(super) const ITEM_WORDS: &str = "item chest pickupable";
pub(super) const SPRING_WORDS: &str = "spring";
pub(super) const SLOPE_WORDS: &str = "slope* ramp rampa rampe pente incline";
/// Words for a moving platform besides "platform", and for the line that something follows.
pub(super) const LIFT_WORDS: &str = "lift elevator raft ascensor ascenseur aufzug";
pub(super) const TRACK_WORDS: &str = "path track rail route";

/// The names of properties that only something that moves has.
pub(super) const MOTION_WORDS: &str = "speed velocity distance direction";
/// The names of properties that say what their owner is.
pub(super) const KIND_WORDS: &str = "role type kind class name tag collision terrain material";
/// The names of properties that say which level their owner leads to.
pub(super) const DESTINATION_WORDS: &str =
    "nextlevel nextmap level map scene room dest* to leadsto goto next";

/// The meaning of a name, if it has one.
pub(super) fn meaning(name: &str) -> Option<NameMeaning> {
    let mut found = meanings(name);
    match found.next()? {
        // A wall for enemies only turns them back.
        NameMeaning::Enemy
            if found.any(|it| matches!(it, NameMeaning::Collision | NameMeaning::Wall)) =>
        {
            Some(NameMeaning::Scenery)
        }
        first => Some(first),
    }
}

/// Every meaning that a word of a name has, the strongest first.
pub(super) fn meanings(name: &str) -> impl Iterator<Item = NameMeaning> + use<> {
    let words = split(name);
    WORDS.iter().filter(move |(_, list)| is_among(&words, list)).map(|it| it.0)
}

/// Whether a name has one of the words of a list.
pub(super) fn mentions(name: &str, list: &str) -> bool {
    is_among(&split(name), list)
}

/// Whether any of some words is in a list, or is the plural of one that is.
pub(super) fn is_among(words: &[String], list: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| words.iter().any(|word| is_form_of(word, listed)))
}

fn is_form_of(word: &str, listed: &str) -> bool {
    // Chinese, Japanese and Korean are written without spaces.
    if listed.starts_with(|letter| letter >= '\u{3000}') {
        return word.contains(listed);
    }
    match listed.strip_suffix('*') {
        Some(stem) => word.starts_with(stem),
        None => word
            .strip_prefix(listed)
            .is_some_and(|end| end.is_empty() || listed.len() > 2 && ["s", "es"].contains(&end)),
    }
}

/// The words of a name in any style, and each with the next: "oneWay" gives "oneway" too.
pub(super) fn split(name: &str) -> Vec<String> {
    let letters: Vec<_> = name.chars().collect();
    let same_word = |a: &char, b: &char| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    let runs = letters.chunk_by(same_word).filter(|run| run[0].is_alphabetic());
    let words: Vec<_> = runs.map(|run| String::from_iter(run).to_lowercase()).collect();
    let joined: Vec<_> = words.windows(2).map(<[String]>::concat).collect();
    words.into_iter().chain(joined).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_strongest_word_of_a_name_counts_in_any_style_and_language() {
        let cases = [
            ("BackGround walls", Some(NameMeaning::Scenery)),
            ("enemy_spawn", Some(NameMeaning::Enemy)),
            ("EnemyWalls", Some(NameMeaning::Scenery)),
            ("oneWayPlatforms", Some(NameMeaning::OneWay)),
            ("Colisiones", Some(NameMeaning::Collision)),
            ("碰撞层", Some(NameMeaning::Collision)),
            ("monkey", None),
        ];
        assert_eq!(cases.map(|(name, _)| (name, meaning(name))), cases);
    }
}
