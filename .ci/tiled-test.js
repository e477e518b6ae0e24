// Runs the extension's commands on the sample map when F9 is pressed. `.ci/tiled` reads the result.

(function () {
    const beside = (map, name) => FileInfo.joinPaths(FileInfo.path(map.fileName), name);
    const layerNamed = (map, name) => Array.from({ length: map.layerCount }, (_, index) => map.layerAt(index)).find(it => it.name === name);

    function expect(holds, what) {
        if (!holds) {
            throw new Error("it is not so that " + what);
        }
    }

    // Saves a copy of the map, and gives its text without the counters that undoing leaves raised.
    function save(map, name) {
        tiled.mapFormat("tmx").write(map, beside(map, name));
        const file = new TextFile(beside(map, name), TextFile.ReadOnly);
        const text = file.readAll();
        file.close();
        return text.replace(/next(object|layer)id="\d+"/g, "");
    }

    function runAndUndo(map, action, name) {
        const before = save(map, "before.tmx");
        tiled.trigger(action);
        const after = save(map, name);
        expect(after !== before, `${action} changes the map`);
        map.undo();
        expect(save(map, "before.tmx") === before, `${action} is one undo step`);
        return after;
    }

    // The ids that the map and its objects refer to.
    function references(map) {
        const owners = [map].concat(layerNamed(map, "Things").objects);
        const values = [].concat(...owners.map(it => Object.values(it.properties())));
        return values.filter(it => typeof it === "object" && it.id > 0).map(it => it.id);
    }

    function expectSoundIds(map, what) {
        const things = layerNamed(map, "Things");
        const drawn = Array.from({ length: 20 }, () => new MapObject("Drawn by hand"));
        drawn.forEach(it => things.addObject(it));
        const ids = things.objects.map(it => it.id);
        drawn.forEach(it => things.removeObject(it));
        expect(new Set(ids).size === ids.length, `no two objects have one id after ${what}`);
        expect(references(map).every(id => ids.includes(id)), `each reference has its object after ${what}`);
    }

    function drawRoute(map) {
        const line = new MapObject("Route");
        line.shape = MapObject.Polyline;
        line.polygon = [[56, 216], [240, 216], [340, 150], [500, 150], [650, 216]].map(([x, y]) => ({ x, y }));
        layerNamed(map, "Things").addObject(line);
        map.selectedObjects = [line];
    }

    function testPassingCheck(map) {
        tiled.trigger("WaytileCheck");
        expect(!map.modified, "a check that passes leaves the map unchanged");
    }

    // Tiled collects the objects of earlier commands during later ones.
    function testManyCommands(map) {
        map.setProperty("spawn", tiled.objectRef(layerNamed(map, "Things").objects.find(it => it.type === "Player").id));
        map.selectedArea.set(Qt.rect(8, 0, 28, map.height));
        for (let count = 0; count < 4; count++) {
            const before = save(map, "before.tmx");
            tiled.trigger("WaytileRegenerate");
            gc();
            expect(save(map, "before.tmx") !== before, "each of several commands changes the map");
            expectSoundIds(map, "regenerating");
        }
        drawRoute(map);
        tiled.trigger("WaytileGrow");
        expectSoundIds(map, "growing");
    }

    function testEachCommand(map) {
        const ground = layerNamed(map, "Ground");
        const wall = ground.edit();
        for (let y = 0; y < map.height; y++) {
            wall.setTile(20, y, ground.tileAt(0, map.height - 1));
        }
        wall.apply();
        expect(runAndUndo(map, "WaytileCheck", "marked.tmx").includes("waytile problem"), "a wall is marked");
        runAndUndo(map, "WaytileFix", "fixed.tmx");
        map.undo();

        map.selectedArea.set(Qt.rect(12, 0, 18, map.height));
        runAndUndo(map, "WaytileRegenerate", "regenerated.tmx");

        drawRoute(map);
        expect(runAndUndo(map, "WaytileGrow", "grown.tmx").includes('name="Route"'), "the polyline stays");

        map.setProperty("waytile look", "pits");
        map.setProperty("waytile difficulty", 0.8);
        tiled.trigger("WaytileSettings");
        expect(map.property("waytile look") === "pits", "a setting that is left as it is stays");
        runAndUndo(map, "WaytileGrow", "steered.tmx");
    }

    function report(map, text) {
        const file = new TextFile(beside(map, "result.txt"), TextFile.WriteOnly);
        file.write(text);
        file.commit();
    }

    const action = tiled.registerAction("WaytileTest", () => {
        const map = tiled.activeAsset;
        report(map, "");
        try {
            [testPassingCheck, testEachCommand, testManyCommands].forEach(test => test(map));
            report(map, "passed");
        } catch (error) {
            report(map, error.message);
        }
    });
    action.shortcut = "F9";
    tiled.extendMenu("Map", [{ action: "WaytileTest" }]);
})();
