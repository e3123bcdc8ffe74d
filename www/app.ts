/** Puts the parts of the page together. */
import { reveal } from "./core/busy.js";
import { Page } from "./core/page.js";
import type { Painter } from "./core/painter.js";
import { Player } from "./core/player.js";
import { Pool } from "./core/pool.js";
import { Router } from "./core/router.js";
import { Session } from "./core/session.js";
import { Undo } from "./core/undo.js";
import { Exports } from "./dialogs/export.js";
import { acceptFiles, Importer } from "./dialogs/import.js";
import { LessonEditor } from "./dialogs/lesson-editor.js";
import { Explore } from "./explore/explore.js";
import { Reproduce } from "./explore/reproduce.js";
import { buildHeader } from "./header.js";
import { listenToKeys } from "./keys.js";
import { Learn } from "./learn/learn.js";
import { byId } from "./ui/dom.js";
import { startTooltips } from "./ui/tooltip.js";
import { buildControls } from "./watch/controls.js";
import { Drawer } from "./watch/drawer.js";
import { Stage } from "./watch/stage.js";

export async function startApp(painter: Painter | undefined): Promise<void> {
  const page = new Page();
  const session = new Session();
  const player = new Player(session);
  const router = new Router(page, session, player);
  const [pool, exports, importer] = [new Pool(), new Exports(session), new Importer(page, session)];
  const [drawer, undo] = [new Drawer(page), new Undo(page, session, player)];
  importer.opened.listen(() => undo.markOrigin());
  const stage = new Stage(page, session, player, exports, drawer, pool, painter);
  buildControls(page, session, importer, drawer, undo);
  const editor = new LessonEditor(page, session);
  new Learn(page, session, player, stage, editor);
  new Explore(page, session, pool, exports);
  new Reproduce(page, session, pool, exports, importer);
  buildHeader({ page, session, player, router, exports, importer, undo, editor });
  // Nothing can be asked of the page until it has a scenario.
  byId("top").inert = true;
  await router.start();
  byId("top").inert = false;
  listenToKeys(page, player, stage, undo);
  acceptFiles(importer);
  startTooltips();
  reveal();
}
