package io.github.junitpyodide.internal.formats.wasm;

/** The sections of a module, in the order in which they must stand. */
public enum SectionKind {
  /** A custom section, which may stand anywhere, and more than once. */
  CUSTOM(0),
  TYPE(1),
  IMPORT(2),
  FUNCTION(3),
  TABLE(4),
  MEMORY(5),
  TAG(13),
  GLOBAL(6),
  EXPORT(7),
  START(8),
  ELEMENT(9),
  DATA_COUNT(12),
  CODE(10),
  DATA(11);

  private final int id;

  SectionKind(int id) {
    this.id = id;
  }

  /** Returns the section that starts with this byte. */
  public static SectionKind of(int id) {
    for (SectionKind kind : values()) {
      if (kind.id == id) {
        return kind;
      }
    }
    throw new MalformedModuleException("there is no section " + id);
  }

  /** Returns the byte that starts the section. */
  public int id() {
    return id;
  }
}
