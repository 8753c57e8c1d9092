// Checks at run time what `types.d.ts` declares of Java's messages.

/** @typedef {import("./types").BridgeRequest} BridgeRequest */
/** @typedef {import("./types").HostAnswer} HostAnswer */

/**
 * @template {{ type: string }} Union
 * @typedef {{ [Each in Union as Each["type"]]: (keyof Each)[] }} RequiredFields
 */

/** @type {RequiredFields<BridgeRequest>} */
const REQUESTS = {
  snapshot: ["env", "jspi", "root", "site", "usesCache", "paths", "plain"],
  boot: ["env", "jspi", "root", "site", "usesCache", "paths", "snapshot"],
  writeFiles: ["paths", "packages"],
  writeFilePart: ["path", "offset", "fileSize"],
  setLinksAndModes: ["links", "executables"],
  mountTree: ["entries", "workingDirectory"],
  readFile: ["path"],
  listFiles: ["path"],
  loadLibraries: ["fileName", "sharedLibrary", "imports", "last"],
};

/** @type {RequiredFields<HostAnswer>} */
const ANSWERS = {
  proceed: [],
  errno: ["errno"],
  stdin: [],
  bytecode: ["keys"],
  entries: ["entries", "mounts"],
  fileBytes: [],
};

/**
 * @param {object} message
 * @param {string[]} names
 */
function requireFields(message, names) {
  for (const name of names) {
    if (!(name in message)) {
      throw new Error(`A message from the JVM lacks the field ${name}`);
    }
  }
}

/**
 * @param {import("./types").Envelope["request"]} request
 * @returns {request is BridgeRequest}
 */
function isForBridge(request) {
  return Object.hasOwn(REQUESTS, request.type);
}

/**
 * @param {string} text
 * @returns {import("./types").Envelope}
 */
function parseEnvelope(text) {
  /** @type {import("./types").Envelope} */
  const envelope = JSON.parse(text);
  requireFields(envelope, ["id", "request", "context"]);
  requireFields(envelope.context, ["scopes", "tty", "handled", "body"]);
  if (isForBridge(envelope.request)) {
    requireFields(envelope.request, REQUESTS[envelope.request.type]);
  }
  return envelope;
}

/**
 * @template {HostAnswer["type"]} Type
 * @param {string} text
 * @param {Type[]} expected  the types that can answer the question
 * @returns {Extract<HostAnswer, { type: Type }>}
 */
function parseAnswer(text, expected) {
  const answer = JSON.parse(text);
  if (!expected.includes(answer.type)) {
    throw new Error(`The JVM's answer ${answer.type} does not fit the question`);
  }
  requireFields(answer, ANSWERS[/** @type {Type} */ (answer.type)]);
  return answer;
}

exports.isForBridge = isForBridge;
exports.parseEnvelope = parseEnvelope;
exports.parseAnswer = parseAnswer;
