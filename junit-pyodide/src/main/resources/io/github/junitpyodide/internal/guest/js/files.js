/** @typedef {import("./types").Pyodide} Pyodide */

/**
 * @param {Pyodide} FS
 * @param {string} path
 */
function absolute(FS, path) {
  return path.startsWith("/") ? path : `${FS.cwd()}/${path}`;
}

/**
 * Writes files, and creates the directories above them. A path that ends with a slash is a directory.
 *
 * @param {Pyodide} FS
 * @param {string[]} paths
 * @param {Uint8Array[]} contents
 */
function writeFiles(FS, paths, contents) {
  paths.forEach((relative, index) => {
    const path = absolute(FS, relative);
    if (path.endsWith("/")) {
      FS.mkdirTree(path);
      return;
    }
    const write = () => FS.writeFile(path, contents[index], { canOwn: true });
    try {
      write();
    } catch {
      // The directories are created only after a failure, because `mkdirTree` throws and catches an
      // error for each directory that exists.
      FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
      write();
    }
  });
}

/**
 * Writes a part of a large file. The first part gives the file its full size, so that it need not
 * be copied as it grows.
 *
 * @param {Pyodide} FS
 * @param {{ path: string, offset: number, fileSize: number }} part
 * @param {Uint8Array} bytes
 */
function writeFilePart(FS, { path, offset, fileSize }, bytes) {
  if (offset === 0) {
    writeFiles(FS, [path], [new Uint8Array(0)]);
    FS.truncate(absolute(FS, path), fileSize);
  }
  const stream = FS.open(absolute(FS, path), "r+");
  try {
    FS.write(stream, bytes, 0, bytes.length, offset);
  } finally {
    FS.close(stream);
  }
}

/** Linux has the same limit. */
const MOST_LINKS_IN_A_PATH = 40;
let areLinksRepaired = false;

/**
 * Makes links behave as on Linux. Older releases follow any number of links in one path, so pytest
 * would never leave a directory that links to itself. They also give a link's target as an absolute
 * path, and not as its text.
 *
 * @param {Pyodide} pyodide
 */
function repairLinks({ FS, ERRNO_CODES }) {
  if (areLinksRepaired) {
    return;
  }
  areLinksRepaired = true;
  const { lookupPath, readlink } = FS;
  let depth = 0;
  let followed = 0;
  FS.lookupPath = (/** @type {unknown[]} */ ...values) => {
    followed = depth++ === 0 ? 0 : followed;
    try {
      return lookupPath(...values);
    } finally {
      depth--;
    }
  };
  FS.readlink = (/** @type {string} */ path) => {
    if (depth > 0 && ++followed > MOST_LINKS_IN_A_PATH) {
      throw new FS.ErrnoError(ERRNO_CODES.ELOOP);
    }
    const target = readlink(path);
    return depth > 0 ? target : (FS.lookupPath(path).node.link ?? target);
  };
}

/**
 * Creates links and marks files as executable. A link replaces any file or link of its name.
 *
 * @param {Pyodide} pyodide
 * @param {{ links: Record<string, string>, executables: string[] }} request
 */
function setLinksAndModes(pyodide, { links, executables }) {
  const { FS } = pyodide;
  repairLinks(pyodide);
  for (const [relative, target] of Object.entries(links)) {
    const path = absolute(FS, relative);
    if (FS.analyzePath(path, true).exists) {
      FS.unlink(path);
    }
    FS.symlink(target, path);
  }
  for (const path of executables) {
    FS.chmod(absolute(FS, path), 0o755);
  }
}

/**
 * Lists a file as "", or a directory as "/" and its contents as "/name" and "/directory/". Links
 * are followed, but a link to nothing or to an enclosing directory is left out.
 *
 * @param {Pyodide} FS
 * @param {string} path
 * @param {unknown[]} [around]  the nodes of the directories that are being listed
 * @returns {string[]}
 */
function listFiles(FS, path, around = []) {
  const { node } = FS.lookupPath(path, { follow: true });
  if (!FS.isDir(node.mode)) {
    return [""];
  }
  if (around.includes(node)) {
    return [];
  }
  /** @type {string[]} */
  const names = FS.readdir(path);
  const inside = names
    .filter((name) => name !== "." && name !== ".." && FS.analyzePath(`${path}/${name}`).exists)
    .flatMap((name) =>
      listFiles(FS, `${path}/${name}`, [...around, node]).map((rest) => `/${name}${rest}`),
    );
  return ["/", ...inside];
}

/**
 * @param {Pyodide} FS
 * @param {string} path
 * @returns {Uint8Array}
 */
function readFile(FS, path) {
  const { node } = FS.lookupPath(absolute(FS, path), { follow: true });
  // A view spares a copy of a large file.
  return node.usedBytes ? node.contents.subarray(0, node.usedBytes) : FS.readFile(path);
}

/**
 * Changes the working directory, and moves it to the end of `sys.path`, so that a project's source
 * does not hide what is installed. Older releases list it there by its path, and not as "".
 *
 * @param {Pyodide} pyodide
 * @param {string} directory
 */
function changeDirectory({ FS, _api: { sys } }, directory) {
  for (const entry of ["", FS.cwd()]) {
    while (sys.path.has(entry)) {
      sys.path.remove(entry);
    }
  }
  sys.path.append(directory);
  FS.chdir(directory);
}

exports.changeDirectory = changeDirectory;
exports.repairLinks = repairLinks;
exports.setLinksAndModes = setLinksAndModes;
exports.writeFiles = writeFiles;
exports.writeFilePart = writeFilePart;
exports.listFiles = listFiles;
exports.readFile = readFile;
