package io.github.junitpyodide.internal.formats.wasm;

/** What a module can import or export. */
public enum ExternalKind {
  FUNCTION(0),
  TABLE(1),
  MEMORY(2),
  GLOBAL(3),
  TAG(4);

  private final int code;

  ExternalKind(int code) {
    this.code = code;
  }

  static ExternalKind read(BinaryReader in) {
    int code = in.octet();
    for (ExternalKind kind : values()) {
      if (kind.code == code) {
        return kind;
      }
    }
    throw new MalformedModuleException("an import or export is of no known kind");
  }

  /** Returns the byte that stands for this kind in the binary format. */
  public int code() {
    return code;
  }
}
