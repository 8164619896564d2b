// The dialog for an API key, and signing out. The dialog opens by itself when the service refuses a request.

import { errorPlace, onSubmit } from "./activity.js";
import { access, hasKey, signIn, signOut } from "./api.js";
import { part } from "./dom.js";

/** `connect` loads what needed the key. */
export function setUpKey(connect) {
  const [dialog, leave] = ["key", "sign-out"].map((id) => document.getElementById(id));
  const form = dialog.querySelector("form");
  const [errors, attempt] = errorPlace();
  const open = () => dialog.open || dialog.showModal();
  access.addEventListener("refused", open);
  document.getElementById("open-key").addEventListener("click", open);
  part(dialog, "close").addEventListener("click", () => dialog.close());
  part(dialog, "error").replaceWith(errors);
  dialog.addEventListener("close", () => form.reset());
  leave.addEventListener("click", () => signOut());
  leave.hidden = !hasKey();

  onSubmit(form, () => attempt(async () => {
    const key = form.elements.key.value.trim();
    if (!/^[!-~]+$/.test(key)) throw new Error("A key has no spaces or accents. Check what was pasted.");
    await signIn(key);
    leave.hidden = false;
    await connect();
    dialog.close();
  }));
}
