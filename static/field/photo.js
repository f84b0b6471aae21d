/** Makes a photo small enough for a weak signal. */

import { _, Refusal } from "./words.js";

const LONGEST_SIDE_PX = 2048;
const QUALITY = 0.85;

/**
 * @param {File} file
 * @returns {Promise<string>} A JPEG, in base 64.
 */
export async function shrink(file) {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Refusal(_("This file is not a picture that the tablet can read."));
  });
  const scale = Math.min(1, LONGEST_SIDE_PX / Math.max(picture.width, picture.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(picture.width * scale);
  canvas.height = Math.ceil(picture.height * scale);
  canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/jpeg", QUALITY).split(",")[1];
}
