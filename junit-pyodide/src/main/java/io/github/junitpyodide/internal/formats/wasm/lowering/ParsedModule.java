package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;
import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import io.github.junitpyodide.internal.formats.wasm.WasmImport;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A module's sections, and the types of what its code can refer to. */
final class ParsedModule {
  private static final byte[] HEADER = {0, 'a', 's', 'm', 1, 0, 0, 0};
  private static final byte[] EMPTY_VECTOR = {0};

  /** The custom sections before all others, where {@code dylink.0} must stay. */
  final List<BinaryReader> leadingCustomSections = new ArrayList<>();

  final List<BinaryReader> otherCustomSections = new ArrayList<>();
  final List<FunctionType> types = new ArrayList<>();
  final List<WasmImport> imports = new ArrayList<>();

  private final Map<SectionKind, BinaryReader> sections = new EnumMap<>(SectionKind.class);
  private final List<FunctionType> functions = new ArrayList<>();
  private final List<FunctionType> tags = new ArrayList<>();

  ParsedModule(byte[] bytes) {
    BinaryReader in = new BinaryReader(bytes);
    in.skip(HEADER.length);
    if (!Arrays.equals(in.since(0), HEADER)) {
      throw new MalformedModuleException("it lacks the header");
    }
    readSections(in);
    forEach(SectionKind.TYPE, entry -> types.add(FunctionType.read(entry)));
    forEach(SectionKind.IMPORT, entry -> addImport(WasmImport.read(entry)));
    forEach(SectionKind.FUNCTION, entry -> functions.add(type(entry.index())));
    forEach(
        SectionKind.TAG,
        entry -> {
          entry.skip(1);
          addTag(entry.index());
        });
  }

  /** Returns a writer that holds the start of every module. */
  static BinaryWriter header() {
    return new BinaryWriter().bytes(HEADER);
  }

  private void readSections(BinaryReader in) {
    SectionKind last = SectionKind.CUSTOM;
    while (in.hasMore()) {
      SectionKind kind = SectionKind.of(in.octet());
      if (kind == SectionKind.CUSTOM) {
        (sections.isEmpty() ? leadingCustomSections : otherCustomSections).add(in.block());
      } else if (kind.compareTo(last) > 0) {
        sections.put(kind, in.block());
        last = kind;
      } else {
        throw new MalformedModuleException("its sections are out of order");
      }
    }
  }

  private void addImport(WasmImport entry) {
    imports.add(entry);
    if (entry.kind() == ExternalKind.FUNCTION) {
      functions.add(type(entry.type()));
    } else if (entry.kind() == ExternalKind.TAG) {
      addTag(entry.type());
    }
  }

  private void addTag(int type) {
    if (!type(type).results().isEmpty()) {
      throw new MalformedModuleException("a tag has results");
    }
    tags.add(type(type));
  }

  boolean has(SectionKind kind) {
    return sections.containsKey(kind);
  }

  /** Returns a new cursor over a section. A missing section reads as an empty vector. */
  BinaryReader section(SectionKind kind) {
    return sections.getOrDefault(kind, new BinaryReader(EMPTY_VECTOR)).copy();
  }

  /** Calls the reader once for each entry of a section. */
  void forEach(SectionKind kind, Consumer<BinaryReader> readEntry) {
    BinaryReader in = section(kind);
    for (int left = in.count(); left > 0; left--) {
      readEntry.accept(in);
    }
    in.expectEnd();
  }

  int importCount(ExternalKind kind) {
    return (int) imports.stream().filter(entry -> entry.kind() == kind).count();
  }

  int functionCount() {
    return functions.size();
  }

  int tagCount() {
    return tags.size();
  }

  FunctionType type(int index) {
    return lookUp(types, index, "type");
  }

  FunctionType function(int index) {
    return lookUp(functions, index, "function");
  }

  /** Returns the types of the values that an exception of this tag carries. */
  List<ValueType> payload(int tag) {
    return lookUp(tags, tag, "tag").parameters();
  }

  private static FunctionType lookUp(List<FunctionType> space, int index, String name) {
    if (index >= space.size()) {
      throw new MalformedModuleException("there is no " + name + " " + index);
    }
    return space.get(index);
  }
}
