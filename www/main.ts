/** Starts the page, or says why it cannot start. */
import { startApp } from "./app.js";
import { missingFeature } from "./core/features.js";
import { startModule } from "./core/module.js";
import { Painter } from "./core/painter.js";
import { byId } from "./ui/dom.js";

const ADVICE = "Load the page again. If that fails, its host's Content-Security-Policy may be too strict.";

function giveUp(reason: string): void {
  const message = byId("unsupported");
  message.textContent = reason;
  message.hidden = false;
  document.body.dataset.state = "unsupported";
}

const missing = missingFeature();
if (missing) giveUp(missing);
else {
  Promise.all([Painter.start(), startModule()]).then(
    ([painter]) =>
      startApp(painter).catch((error: unknown) => giveUp(`Foretrack could not start (${String(error)}). ${ADVICE}`)),
    (error: unknown) => giveUp(`Foretrack could not load its WebAssembly module (${String(error)}). ${ADVICE}`),
  );
}
