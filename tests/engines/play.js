// Loads a sheet in Phaser or PixiJS as docs/sprites.md shows, and plays each animation on the engine's own clock.
// Each function returns, for every animation, the frames that the engine went through and what its canvas showed.
// A sprite stands at the middle of a square canvas.
"use strict";

async function playInPhaser(pages, side, numbered) {
  const scene = await new Promise(ready => new Phaser.Game({
    type: Phaser.WEBGL, width: side, height: side, transparent: true, banner: false, audio: {noAudio: true},
    render: {preserveDrawingBuffer: true},
    scene: {
      preload() {
        for (const page of pages) {
          if (numbered) {
            this.load.aseprite(page, `${page}.png`, `${page}.json`);
          } else {
            this.load.atlas(page, `${page}.png`, `${page}.json`);
          }
        }
      },
      create() { ready(this); },
    },
  }));
  const names = [];
  for (const key of pages) {
    if (numbered) {
      names.push(...scene.anims.createFromAseprite(key).map(animation => animation.key));
      continue;
    }
    for (const [name, frames] of Object.entries(scene.textures.get(key).customData.animations)) {
      scene.anims.create({key: name, frames: frames.map(frame => ({key, frame})), frameRate: 12});
      names.push(name);
    }
  }
  const sprite = scene.add.sprite(side / 2, side / 2, pages[0]);
  const played = {};
  for (const name of names) {
    const shown = played[name] = [];
    sprite.play({key: name, skipMissedFrames: false});
    await new Promise(done => scene.game.events.on("postrender", function look() {
      if (shown.length === 0 || shown.at(-1).frame !== sprite.frame.name) {
        shown.push({frame: sprite.frame.name, canvas: scene.game.canvas.toDataURL()});
      }
      if (!sprite.anims.isPlaying) {
        scene.game.events.off("postrender", look);
        done();
      }
    }));
  }
  scene.game.destroy(true);
  return played;
}

async function playInPixi(pages, side) {
  const app = new PIXI.Application();
  await app.init({width: side, height: side, backgroundAlpha: 0, preference: "webgl", preserveDrawingBuffer: true});
  app.ticker.minFPS = 24;  // However slow the machine is, no tick is long enough to pass over a frame.
  const first = await PIXI.Assets.load(`${pages[0]}.json`);
  const played = {};
  for (const sheet of [first, ...first.linkedSheets]) {
    for (const [name, textures] of Object.entries(sheet.animations)) {
      const sprite = new PIXI.AnimatedSprite({textures, animationSpeed: 12 / 60, loop: false, autoUpdate: false});
      sprite.position.set(side / 2, side / 2);
      app.stage.addChild(sprite);
      const shown = played[name] = [];
      sprite.play();
      await new Promise(done => app.ticker.add(function look(ticker) {
        if (shown.length === 0 || shown.at(-1).frame !== sprite.texture.label) {
          app.render();
          shown.push({frame: sprite.texture.label, canvas: app.canvas.toDataURL()});
        }
        sprite.update(ticker);
        if (!sprite.playing) {
          app.ticker.remove(look);
          done();
        }
      }));
      sprite.destroy();
    }
  }
  app.destroy();
  return played;
}
