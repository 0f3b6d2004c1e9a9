// Reads a picture upright, as a viewer shows it.

// Not image/*, which is also the type of a DXF. TIFF, HEIC and PDF are taken to be told why they fail.
const PICTURE_NAME = /\.(png|jpe?g|jfif|webp|gif|bmp|avif|svg|tiff?|hei[cf]|pdf)$/i;
const PICTURE_TYPE = /^image\/(png|jpeg|webp)$/;
const ORIENTATION_TAG = 0x0112;

const isPictureFile = ({ name, type }) => PICTURE_NAME.test(name) || PICTURE_TYPE.test(type);

// Its phrase is looked up when it is shown, so that it follows the language.
class PictureProblem extends Error {
  constructor(phrase, values = {}) {
    super(phrase);
    this.values = values;
  }
}

function isOnPicture({ width, height }, [x, y]) {
  return x >= 0 && y >= 0 && x <= width && y <= height;
}

// Every browser turns a JPEG as its EXIF says. For PNG and WebP they differ, and the saved pixels would too.
function hasDisputedTurn(bytes) {
  const chunk = /(?:eXIf|EXIF.{4})(?:Exif..)?(?=(II\*.|MM.\*).{4})/s.exec(new TextDecoder("latin1").decode(bytes));
  if (!chunk) return false;
  const exif = new DataView(bytes, chunk.index + chunk[0].length);
  const isLittleEndian = chunk[1].startsWith("II");
  const short = (at) => (at + 2 <= exif.byteLength ? exif.getUint16(at, isLittleEndian) : 0);
  const directory = exif.getUint32(4, isLittleEndian);
  const entries = Array.from({ length: short(directory) }, (_, i) => directory + 2 + 12 * i);
  return entries.some((at) => short(at) === ORIENTATION_TAG && short(at + 8) > 1);
}

async function readPicture(file) {
  const { name } = file;
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new PictureProblem("picture_unreadable", { name });
  });
  if (hasDisputedTurn(await file.arrayBuffer())) throw new PictureProblem("picture_turned", { name });
  return { name, address: URL.createObjectURL(file), bitmap, width: bitmap.width, height: bitmap.height };
}
