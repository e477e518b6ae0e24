<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.10" name="ruins-things" tilewidth="32" tileheight="48" tilecount="7" columns="0">
 <grid orientation="orthogonal" width="1" height="1"/>
 <tile id="0" type="Player">
  <image source="ruins-player.png" width="16" height="32"/>
 </tile>
 <tile id="1" type="Goal">
  <image source="ruins-goal.png" width="32" height="32"/>
 </tile>
 <tile id="2" type="Key">
  <image source="ruins-key.png" width="16" height="16"/>
 </tile>
 <tile id="3" type="Gate">
  <image source="ruins-gate.png" width="16" height="48"/>
 </tile>
 <tile id="4" type="Gem">
  <image source="ruins-gem.png" width="16" height="16"/>
 </tile>
 <tile id="5" type="Enemy">
  <image source="ruins-enemy.png" width="16" height="16"/>
 </tile>
 <tile id="6" type="Lift">
  <image source="ruins-lift.png" width="32" height="8"/>
 </tile>
</tileset>
