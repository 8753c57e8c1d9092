package io.github.junitpyodide.internal.interpreter.protocol;

import java.util.List;

/**
 * A file, directory or link of the host, as it is described to a guest.
 *
 * @param name the entry's name in a directory listing, or its absolute path in the guest if it is
 *     to be mounted
 * @param id the number by which the guest asks for the content
 * @param mode the permission bits
 * @param modified the time of the last modification, in milliseconds since 1970
 * @param target where a link leads; empty for other kinds
 */
public record TreeEntry(
    String name, FileType kind, int id, int mode, long size, long modified, String target) {
  /**
   * The kind of an entry. Pipes, sockets and devices are missing, because the guest does not see
   * them.
   */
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
