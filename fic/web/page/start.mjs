/** The page and its workers run the same script, so that the decoder is in the file only once. */

import { showPage } from "./main.mjs";
import { serve } from "./worker.mjs";

if ("document" in globalThis) showPage();
else serve();
