//! Rebuilds when an embedded game, starter level or model changes, which `include_dir!` cannot ask for.

fn main() {
    println!("cargo::rerun-if-changed=tilesets");
    println!("cargo::rerun-if-changed=assets/levels");
    println!("cargo::rerun-if-changed=assets/models");
}
