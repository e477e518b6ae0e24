// Waytile's commands in Tiled's Map menu. `waytile tiled-extension` installs this file.
//
// Each command writes the map as it is on screen to a hidden file beside the real one, has Waytile
// work on that, and applies the outcome as one undo step. It needs Tiled 1.8 or later.

const PROGRAM = "waytile" /* PROGRAM */;
// A string or file property of the map that says where its game is, if that does not lie near it.
const GAME_PROPERTY = "waytile game";
// The properties of the map that steer what is grown, each with its flag and the question that asks for it.
const SETTINGS = [
    ["waytile look", "--like", "The name of the example that a level grown around a polyline looks like. Leave it empty for this map's own look."],
    ["waytile difficulty", "--difficulty", "The difficulty, from 0 to 1, or a rise such as 0.2..0.9. Leave it empty for that of the examples."],
];
const MARKS_LAYER = "Waytile problems";
const MARK_TYPE = "waytile problem";

// Counts the commands, so that asking again gives another level.
let seed = 0;

// ---- Running Waytile

// Calls `work` with a function that gives the paths of scratch files, which are deleted afterwards.
function withScratchFiles(map, work) {
    if (!map.fileName) {
        throw new Error("Save the map first, so that Waytile can find its game.");
    }
    const paths = [];
    const scratch = name => {
        paths.push(FileInfo.joinPaths(FileInfo.path(map.fileName), ".waytile-" + name));
        return paths[paths.length - 1];
    };
    try {
        return work(scratch);
    } finally {
        paths.filter(path => File.exists(path)).forEach(path => File.remove(path));
    }
}

function writeCopy(map, path) {
    const error = tiled.mapFormat("tmx").write(map, path);
    if (error) {
        throw new Error(error);
    }
    return path;
}

// The path in a string or a file property. Before Tiled 1.11, a file property has only a URL.
function pathIn(value) {
    const text = typeof value === "object" ? value.localFile || String(value.url) : String(value);
    const url = /^file:\/\/([^/]*)(.*)$/.exec(text);
    if (!url) {
        return text;
    }
    // Qt encodes only some characters, so a percent sign may stand for itself.
    const path = url[2].replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent);
    return url[1] ? `//${url[1]}${path}` : path.replace(/^\/([a-z]:)/i, "$1");
}

// Gives the JSON record of the one level that a subcommand works on.
function runWaytile(map, args) {
    const game = pathIn(map.property(GAME_PROPERTY) || "");
    const gameArgs = game ? ["--game", game] : [];
    // Tiled closes a process when it collects it, and throws an error then if it is closed already.
    const process = new Process();
    process.workingDirectory = FileInfo.path(map.fileName);
    process.exec(PROGRAM, args.concat(gameArgs, ["--json"]), false);
    const [output, errors] = [process.readStdOut(), process.readStdErr()];
    if (!output) {
        const advice = errors.includes("--game") ? `\nIn Tiled, give the map a property "${GAME_PROPERTY}" with the game's folder.` : "";
        throw new Error((errors || `${PROGRAM} could not be run. Run "waytile tiled-extension" again.`) + advice);
    }
    return JSON.parse(output);
}

function setting(map, name) {
    const value = map.property(name);
    return value === undefined ? "" : String(value).trim();
}

// Has Waytile grow a map again, and gives the new one. `moreArgs` gets the scratch files and the copy.
function regrown(map, moreArgs) {
    return withScratchFiles(map, scratch => {
        const [input, output] = [writeCopy(map, scratch("in.tmx")), scratch("out.tmx")];
        const args = ["generate", "--regrow", input, "--into", input, "--out", output, "--force"];
        const settings = SETTINGS.map(([name, flag]) => [flag, setting(map, name)]).filter(([, value]) => value);
        const { verdict } = runWaytile(map, args.concat(["--seed", String(seed++)], ...settings, moreArgs(scratch)));
        if (verdict !== "playable") {
            tiled.alert("No way to win this map was found, before or after. Play the new part to be sure of it.", "Waytile");
        }
        return tiled.mapFormat("tmx").read(output);
    });
}

// ---- Changing the open map

// The layers of a map or a group, bottom first, with groups flattened.
function layersOf(parent) {
    const own = Array.from({ length: parent.layerCount }, (_, index) => parent.layerAt(index));
    return [].concat(...own.map(layer => (layer.isGroupLayer ? layersOf(layer) : [layer])));
}

// Makes a map like its regrown copy, whose layers and tilesets are the map's own and then any new ones.
function apply(map, copy, spared) {
    const tilesets = copy.tilesets.map((tileset, index) => map.tilesets[index] || tileset);
    tilesets.slice(map.tilesets.length).forEach(tileset => map.addTileset(tileset));
    const copied = copy.tilesets;
    const ownTile = tile => tile && tilesets[copied.indexOf(tile.tileset)].tile(tile.id);
    const own = layersOf(map);
    const pairs = layersOf(copy).map((layer, index) => [own[index] || addLayerLike(map, layer), layer]);
    // Tiled paints only inside the selection, and the art changes around it too.
    const selection = map.selectedArea.get();
    map.selectedArea.set(Qt.rect(0, 0, 0, 0));
    pairs.filter(([, layer]) => layer.isTileLayer).forEach(([target, layer]) => applyTiles(target, layer, ownTile));
    map.selectedArea.set(selection);
    const added = applyObjects(pairs.filter(([, layer]) => layer.isObjectLayer), ownTile, spared);
    pairs.concat([[map, copy]]).forEach(([target, source]) => applyReferences(target, source, added));
    added.forEach(object => applyReferences(object, object, added));
}

function addLayerLike(map, layer) {
    const added = layer.isTileLayer ? new TileLayer(layer.name) : new ObjectGroup(layer.name);
    added.visible = layer.visible;
    added.setProperties(layer.properties());
    map.addLayer(added);
    return added;
}

function applyTiles(target, source, ownTile) {
    const edit = target.edit();
    for (let y = 0; y < source.map.height; y++) {
        for (let x = 0; x < source.map.width; x++) {
            const [tile, flags] = [ownTile(source.tileAt(x, y)), source.flagsAt(x, y)];
            if (tile !== target.tileAt(x, y) || flags !== target.flagsAt(x, y)) {
                edit.setTile(x, y, tile, flags);
            }
        }
    }
    edit.apply();
}

// Whether a value is an object, or a reference to one that its map lacks.
function isReference(value) {
    return Boolean(value) && typeof value === "object" && typeof value.id === "number";
}

// Some values as text, with an id in place of each object.
function described(values) {
    return JSON.stringify(values, (_, value) => (isReference(value) ? `object ${value.id}` : value));
}

// Gives each layer the objects of its copy, and leaves alone those that have not changed. Returns each
// new one by its id in the copy.
function applyObjects(pairs, ownTile, spared) {
    const look = it => described([it.id, it.name, it.type, it.x, it.y, it.width, it.height, it.rotation, it.polygon, it.tile && it.tile.id, it.properties()]);
    const changes = pairs.map(([target, source]) => {
        const [before, after] = [target, source].map(layer => new Set(layer.objects.map(look)));
        const gone = target.objects.filter(it => !after.has(look(it)) && !spared.includes(it));
        const isSpared = object => spared.some(it => it.id === object.id && it.name === object.name && it.shape === object.shape);
        return { target, source, gone, come: source.objects.filter(it => !before.has(look(it)) && !isSpared(it)) };
    });
    // All go first, so that no two objects ever have one id.
    changes.forEach(({ target, gone }) => gone.forEach(it => target.removeObject(it)));
    const added = new Map();
    for (const { target, source, come } of changes.filter(it => it.come.length > 0)) {
        useIdsUpTo(target, come.reduce((highest, it) => Math.max(highest, it.id), 0));
        for (const object of come) {
            const [id, tile] = [object.id, ownTile(object.tile)];
            source.removeObject(object);
            if (tile && tile !== object.tile) {
                object.tile = tile;
            }
            target.addObject(object);
            added.set(id, object);
        }
    }
    return added;
}

// An object from another map keeps its id, but Tiled's count of the ids in use does not follow, and a
// script cannot set it. So objects are added, and removed again, until the count is high enough.
function useIdsUpTo(layer, highest) {
    for (let id = 0; id < highest; ) {
        const object = new MapObject();
        layer.addObject(object);
        id = object.id;
        layer.removeObject(object);
    }
}

// Gives a map, a layer or an object the references of its copy. Some versions of Tiled give an added
// object another id, which a reference must follow.
function applyReferences(target, source, added) {
    for (const [name, value] of Object.entries(source.properties())) {
        const wanted = isReference(value) ? tiled.objectRef((added.get(value.id) || value).id) : value;
        const [before, after] = [target.property(name), wanted].map(described);
        if (before !== after && /"object \d+"/.test(before + after)) {
            target.setProperty(name, wanted);
        }
    }
}

function marksOf(map) {
    return layersOf(map).filter(layer => layer.name === MARKS_LAYER);
}

function removeMarks(map) {
    marksOf(map).forEach(layer => (layer.parentLayer || map).removeLayer(layer));
}

function addMarks(map, violations) {
    const layer = new ObjectGroup(MARKS_LAYER);
    layer.color = "#ff3040";
    for (const { message, x, y, width, height } of violations) {
        const mark = new MapObject(message);
        mark.type = MARK_TYPE;
        mark.x = x * map.tileWidth;
        mark.y = y * map.tileHeight;
        mark.width = width * map.tileWidth;
        mark.height = height * map.tileHeight;
        layer.addObject(mark);
    }
    map.addLayer(layer);
}

// ---- The commands

function check(map) {
    const { verdict, violations } = withScratchFiles(map, scratch => runWaytile(map, ["check", writeCopy(map, scratch("in.tmx"))]));
    // Even an empty undo step makes the map count as changed, and a map that passes must not.
    const needsMarks = verdict !== "playable" && violations.length > 0;
    if (needsMarks || marksOf(map).length > 0) {
        map.macro("Check with Waytile", () => {
            removeMarks(map);
            if (needsMarks) {
                addMarks(map, violations);
            }
        });
    }
    const headline = { playable: "This map can be beaten.", unplayable: "This map cannot be beaten.", unknown: "No way to win was found." };
    const marked = needsMarks ? [`These are marked in the layer "${MARKS_LAYER}", until a check passes.`] : [];
    tiled.alert([headline[verdict]].concat(violations.slice(0, 8).map(it => `${it.x}, ${it.y}: ${it.message}.`), marked).join("\n"), "Waytile");
}

function fix(map) {
    const copy = withScratchFiles(map, scratch => {
        const [input, output] = [writeCopy(map, scratch("in.tmx")), scratch("out.tmx")];
        if (runWaytile(map, ["repair", input, "--into", input, "--out", output, "--force"]).verdict !== "playable") {
            throw new Error("No fix was found. Select the place, and regenerate it.");
        }
        return tiled.mapFormat("tmx").read(output);
    });
    map.macro("Fix with Waytile", () => {
        apply(map, copy, []);
        removeMarks(map);
    });
}

function askForSettings(map) {
    const answers = SETTINGS.map(([name, , question]) => [name, tiled.prompt(question, setting(map, name), "Waytile").trim()]);
    const changed = answers.filter(([name, value]) => value !== setting(map, name));
    if (changed.length > 0) {
        map.macro("Change Waytile's settings", () => changed.forEach(([name, value]) => (value ? map.setProperty(name, value) : map.removeProperty(name))));
    }
}

function regenerateSelection(map) {
    const { x, y, width, height } = map.selectedArea.boundingRect;
    if (width <= 0 || height <= 0) {
        throw new Error("Select some tiles first, with the Rectangular Select tool.");
    }
    const copy = regrown(map, () => ["--region", `${Math.max(x, 0)},${Math.max(y, 0)},${width}x${height}`]);
    map.macro("Regenerate selection", () => {
        apply(map, copy, []);
        removeMarks(map);
    });
}

function growAroundPolyline(map) {
    const line = map.selectedObjects.find(it => it.shape === MapObject.Polyline);
    if (!line) {
        throw new Error("Select a polyline first. It is the route that the player is to take.");
    }
    const cell = (pixels, side, count) => Math.min(Math.max(Math.floor(pixels / side), 0), count - 1);
    const { x: left, y: top } = line.layer.offset;
    const point = it => `${cell(left + line.x + it.x, map.tileWidth, map.width)},${cell(top + line.y + it.y, map.tileHeight, map.height)}`;
    const copy = regrown(map, scratch => {
        const file = new TextFile(scratch("route.txt"), TextFile.WriteOnly);
        const path = file.filePath;
        line.polygon.forEach(it => file.writeLine(point(it)));
        file.commit();
        return ["--route", path];
    });
    map.macro("Grow level around polyline", () => {
        apply(map, copy, [line]);
        removeMarks(map);
    });
}

const COMMANDS = [
    ["WaytileCheck", "Check with Waytile", check],
    ["WaytileFix", "Fix with Waytile", fix],
    ["WaytileRegenerate", "Regenerate Selection with Waytile", regenerateSelection],
    ["WaytileGrow", "Grow Level Around Polyline with Waytile", growAroundPolyline],
    ["WaytileSettings", "Look and Difficulty for Waytile…", askForSettings],
];

for (const [id, text, command] of COMMANDS) {
    const action = tiled.registerAction(id, () => {
        try {
            const map = tiled.activeAsset;
            if (!map || !map.isTileMap || map.infinite) {
                throw new Error("Open a map of a fixed size first.");
            }
            command(map);
        } catch (error) {
            tiled.alert(error.message, "Waytile");
        }
    });
    action.text = text;
}
tiled.extendMenu("Map", [{ separator: true }].concat(COMMANDS.map(([action]) => ({ action }))));
