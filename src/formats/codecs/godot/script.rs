//! The plain numbers in a script. It is only read as text.

use regex_lite::Regex;

/// A constant or a variable of a whole script that begins as a number.
pub(super) struct ScriptNumber {
    pub name: String,
    pub value: f64,
    pub line: usize,
}

/// What GDScript has before the name of a member, or C#. A line that GDScript indents is in a function.
const DECLARATION: &str = r"^(?:(?:@\w+(?:\([^)]*\))?\s+|static\s+)*(?:const|var)|\s*(?:\[\w+\]\s*)?(?:(?:public|private|const|static|readonly)\s+)+(?:float|int|double))";
/// The name, any type, and a number with nothing after it but a comment.
const ASSIGNMENT: &str =
    r"\s+(\w+)\s*(?::\s*\w*\s*|\{[^}]*\}\s*)?=\s*(-?\s*[\d_]*\.?[\d_]*)f?\s*;?\s*(?:#.*|//.*)?$";

pub(super) fn numbers(text: &str) -> Vec<ScriptNumber> {
    let Ok(pattern) = Regex::new(&[DECLARATION, ASSIGNMENT].concat()) else { return Vec::new() };
    let number = |(text, line): (&str, usize)| {
        let found = pattern.captures(text)?;
        let value = found[2].replace(['_', ' '], "").parse().ok()?;
        Some(ScriptNumber { name: found[1].to_owned(), value, line })
    };
    text.lines().zip(1..).filter_map(number).collect()
}

/// Whether the tick on which a jump begins has no gravity, as in Godot's own template. That is so if
/// gravity is added before the jump is set, or only in the air.
pub(super) fn skips_gravity_at_take_off(text: &str, jump: &str) -> bool {
    let lines =
        Vec::from_iter(text.lines().map(|it| it.split('#').next().unwrap_or(it).to_lowercase()));
    let adds_gravity =
        |it: &String| it.contains("velocity") && it.contains("gravity") && it.contains('=');
    let sets_jump = |it: &String| it.contains("velocity.y") && it.contains(&jump.to_lowercase());
    let Some((gravity, jump)) =
        lines.iter().position(adds_gravity).zip(lines.iter().position(sets_jump))
    else {
        return false;
    };
    let is_in_air = |it: &String| it.contains("not is_on_floor") || it.contains("!is_on_floor");
    gravity < jump || lines[..gravity].last().is_some_and(is_in_air)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_numbers_of_the_whole_script_are_read() {
        let script = "const SPEED = 300.0\n@export_range(0, 900) var jump_force: float = -1_000 # up\n\
            var gravity := 9.5\nconst TWICE = 2 * SPEED\nvar label = \"4\"\nfunc f():\n\tvar speed = 1\n\
            \tpublic const float Accel = 40.5f;\n";
        let found =
            Vec::from_iter(numbers(script).into_iter().map(|it| (it.name, it.value, it.line)));
        let wanted = [
            ("SPEED", 300.0, 1),
            ("jump_force", -1000.0, 2),
            ("gravity", 9.5, 3),
            ("Accel", 40.5, 8),
        ];
        assert_eq!(found, wanted.map(|(name, value, line)| (name.to_owned(), value, line)));
    }

    #[test]
    fn the_order_of_gravity_and_the_jump_is_read() {
        let (falls, jumps) = ("velocity.y += gravity * delta\n", "velocity.y = JUMP\n");
        assert!(skips_gravity_at_take_off(&[falls, jumps].concat(), "JUMP"));
        assert!(!skips_gravity_at_take_off(&[jumps, falls].concat(), "JUMP"));
        assert!(skips_gravity_at_take_off(
            &[jumps, "if not is_on_floor():\n", falls].concat(),
            "JUMP"
        ));
    }
}
