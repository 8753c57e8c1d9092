package io.github.junitpyodide.internal.formats.wasm;

/**
 * An entry of the import section.
 *
 * @param type the index of a function's or tag's type; otherwise 0
 * @param limitFlags the flags of a memory's or table's limits; otherwise 0
 */
public record WasmImport(String module, String name, ExternalKind kind, int type, int limitFlags) {
  private static final int HAS_MAXIMUM = 1;
  private static final int SHARED = 2;
  private static final int WIDE = 4;

  /** Reads one entry. */
  public static WasmImport read(BinaryReader in) {
    String module = in.text();
    String name = in.text();
    ExternalKind kind = ExternalKind.read(in);
    int type = 0;
    int limitFlags = 0;
    switch (kind) {
      case FUNCTION -> type = in.index();
      case TABLE -> {
        skipValueType(in);
        limitFlags = readLimitFlags(in);
      }
      case MEMORY -> limitFlags = readLimitFlags(in);
      case GLOBAL -> {
        skipValueType(in);
        in.skip(1);
      }
      case TAG -> {
        in.skip(1);
        type = in.index();
      }
    }
    return new WasmImport(module, name, kind, type, limitFlags);
  }

  boolean isShared() {
    return (limitFlags & SHARED) != 0;
  }

  boolean has64BitAddresses() {
    return (limitFlags & WIDE) != 0;
  }

  private static void skipValueType(BinaryReader in) {
    int type = in.octet();
    // A typed reference is followed by the type that it refers to.
    if (type == 0x63 || type == 0x64) {
      in.skipNumber();
    }
  }

  private static int readLimitFlags(BinaryReader in) {
    int flags = in.octet();
    in.skipNumber();
    if ((flags & HAS_MAXIMUM) != 0) {
      in.skipNumber();
    }
    return flags;
  }
}
