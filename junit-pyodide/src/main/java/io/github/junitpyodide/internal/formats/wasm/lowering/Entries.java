package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;

/** The content of a section that is a vector, to which entries can be added. */
final class Entries {
  private final BinaryWriter content = new BinaryWriter();
  private int count;

  /** Starts with the entries of a section, which stay unparsed. */
  static Entries of(BinaryReader section) {
    Entries entries = new Entries();
    entries.count = section.count();
    entries.content.bytes(section.rest());
    return entries;
  }

  /** Counts one more entry, and returns the writer to which the caller must write it. */
  BinaryWriter add() {
    count++;
    return content;
  }

  int count() {
    return count;
  }

  byte[] toBytes() {
    return new BinaryWriter().index(count).bytes(content.toBytes()).toBytes();
  }
}
