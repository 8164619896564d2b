// What the tab keeps over a reload. A browser that blocks storage throws at any use of it, and then keeps nothing.

const PREFIX = "gamutfusion-";

function quietly(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

export const recall = (name) => quietly(() => JSON.parse(sessionStorage.getItem(PREFIX + name)));

export const remember = (name, value) => quietly(() => sessionStorage.setItem(PREFIX + name, JSON.stringify(value)));

/** Earlier versions of the page left file names in the lasting storage, so that is cleared too. */
export const forgetAll = () => quietly(() => {
  for (const storage of [sessionStorage, localStorage]) {
    for (const name of Object.keys(storage)) if (name.startsWith(PREFIX)) storage.removeItem(name);
  }
});
