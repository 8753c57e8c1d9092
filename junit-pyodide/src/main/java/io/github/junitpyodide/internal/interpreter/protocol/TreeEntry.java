package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;

/**
 * A file, directory or link of the host, as a guest learns of it.
 *
 * @param name its name in a listing, and otherwise its absolute path in the guest
 * @param id the number by which the guest asks for the content
 * @param mode the permission bits
 * @param modified in milliseconds since 1970
 * @param target where a link leads; empty for other kinds
 */
public record TreeEntry(
    String name, FileType kind, int id, int mode, long size, long modified, String target) {
  /** Pipes, sockets and devices have no kind, since the guest does not see them. */
  public enum FileType {
    FILE,
    DIRECTORY,
    LINK
  }

  static List<Object> encode(List<TreeEntry> entries) {
    return entries.stream().map(TreeEntry::encode).toList();
  }

  private Object encode() {
    return new OutgoingObject()
        .put("name", name)
        .put("kind", kind)
        .put("id", id)
        .put("mode", mode)
        .put("size", size)
        .put("modified", modified)
        .put("target", target)
        .fields();
  }
}
