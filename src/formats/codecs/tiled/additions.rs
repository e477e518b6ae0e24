//! Adding tilesets, objects and ids to a map's tree. Both of its writers use this.

use super::TiledFile;
use crate::formats::codecs::syntax::xml::XmlElement;

/// Lists a tileset in a map, after the others.
pub(super) fn add_tileset(map: &mut TiledFile<'_>, mut tileset: XmlElement, first_gid: u32) {
    let children = &mut map.root.children;
    let comes_first =
        |child: &XmlElement| ["editorsettings", "properties", "tileset"].contains(&&*child.name);
    tileset.unset("firstgid");
    tileset.attributes.insert(0, ("firstgid".to_owned(), first_gid.to_string()));
    children.insert(children.iter().rposition(comes_first).map_or(0, |last| last + 1), tileset);
}

/// Adds objects to the object layer of this name, which is made if there is none.
pub(super) fn add_objects(map: &mut TiledFile<'_>, name: &str, objects: Vec<XmlElement>) {
    // The objects' positions count from the map's corner, so a layer that has an offset will not
    // do.
    let suits = |layer: &&mut XmlElement| {
        let is_moved = layer.get("offsetx").or(layer.get("offsety")).is_some();
        layer.name == "objectgroup" && layer.get("name") == Some(name) && !is_moved
    };
    match map.root.children.iter_mut().find(suits) {
        Some(layer) => layer.children.extend(objects),
        None if objects.is_empty() => {}
        None => {
            map.root
                .children
                .push(XmlElement::new("objectgroup").with("name", name).holding(objects));
        }
    }
}

/// Numbers the layers and objects that have no id, and keeps the map's counters above every id. An
/// old map that lacks a counter gets no ids of that kind.
pub(super) fn give_ids(map: &mut XmlElement) {
    let layers = ["layer", "objectgroup", "imagelayer", "group"];
    for (counter, kinds) in [("nextlayerid", &layers[..]), ("nextobjectid", &["object"])] {
        if map.get(counter).is_none() {
            continue;
        }
        let mut next: u64 = map.number::<u32>(counter).ok().flatten().unwrap_or(1).max(1).into();
        let mut for_each = |action: &mut dyn FnMut(&mut XmlElement)| {
            for child in map.children.iter_mut().filter(|child| child.name != "tileset") {
                child.visit(&mut |part| {
                    if kinds.contains(&&*part.name) {
                        action(part);
                    }
                });
            }
        };
        let id = |element: &XmlElement| element.number::<u32>("id").ok().flatten().map(u64::from);
        for_each(&mut |element| next = next.max(id(element).map_or(0, |id| id + 1)));
        for_each(&mut |element| {
            if element.get("id").is_none() {
                element.attributes.insert(0, ("id".to_owned(), next.to_string()));
                next += 1;
            }
        });
        map.set(counter, next);
    }
}
