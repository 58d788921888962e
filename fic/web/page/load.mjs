/** Unpacks the page's script and runs it. Packed, it leaves more room for the picture. */

import { toBytes } from "./base64.mjs";

async function load() {
  const [packed, message] = ["script", "unsupported"].map(
    (id) => /** @type {HTMLElement} */ (document.getElementById(id)),
  );
  try {
    const stream = new Blob([toBytes(packed.textContent)])
      .stream()
      .pipeThrough(new DecompressionStream("gzip"));
    const text = await new Response(stream).text();
    const script = document.createElement("script");
    script.src = URL.createObjectURL(new Blob([text], { type: "text/javascript;charset=utf-8" }));
    script.onerror = () => message.removeAttribute("hidden");
    document.body.append(script);
  } catch {
    message.hidden = false;
  }
}

load();
