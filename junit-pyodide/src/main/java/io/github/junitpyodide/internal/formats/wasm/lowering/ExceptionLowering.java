package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.BinaryReader;
import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import io.github.junitpyodide.internal.formats.wasm.WasmExport;
import io.github.junitpyodide.internal.formats.wasm.WasmImport;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Turns a module with legacy exception handling into one without, which behaves the same once a
 * JavaScript host has linked it. JavaScript's exceptions unwind through any wasm frame, so only
 * functions that hold a {@code try} or {@code throw} change.
 *
 * <p>The result has two more custom sections: {@code manifest} ({@link HostManifest}) and {@code
 * installer} ({@link HostFunction#installer}). It exports one more table, as {@code table}. Each of
 * these names starts with {@link #PREFIX}.
 */
public final class ExceptionLowering {
  /** Starts the name of every export and custom section that lowering adds. */
  public static final String PREFIX = "junit-pyodide.lowered.";

  private final ParsedModule module;
  private final ModuleAdditions additions;

  private ExceptionLowering(ParsedModule module) {
    this.module = module;
    this.additions = new ModuleAdditions(module);
  }

  /**
   * Returns the lowered module, or nothing if it has no exception handling. The engine must still
   * validate the result: code is not type-checked here.
   *
   * @throws MalformedModuleException if the bytes are no module
   * @throws UnsupportedFeatureException if it uses a {@link WasmFeature}
   */
  public static Optional<byte[]> lower(byte[] bytes) {
    ParsedModule module = new ParsedModule(bytes);
    List<BinaryReader> bodies = new ArrayList<>();
    module.forEach(SectionKind.CODE, entry -> bodies.add(entry.block()));
    BitSet needed = new BitSet();
    for (int index = 0; index < bodies.size(); index++) {
      needed.set(index, FunctionLowering.isNeeded(bodies.get(index).copy()));
    }
    return needed.isEmpty() && module.tagCount() == 0 && !module.has(SectionKind.TAG)
        ? Optional.empty()
        : Optional.of(new ExceptionLowering(module).rewrite(bodies, needed));
  }

  private byte[] rewrite(List<BinaryReader> bodies, BitSet needed) {
    Entries code = lowerCode(bodies, needed);
    byte[] manifest = HostManifest.of(module, additions);
    Map<SectionKind, Entries> changed = new EnumMap<>(SectionKind.class);
    changed.put(
        SectionKind.IMPORT, withoutTags(SectionKind.IMPORT, in -> WasmImport.read(in).kind()));
    Entries exports = withoutTags(SectionKind.EXPORT, in -> WasmExport.read(in).kind());
    changed.putAll(additions.sections(code, exports));

    BinaryWriter out = ParsedModule.header();
    module.leadingCustomSections.forEach(in -> out.section(SectionKind.CUSTOM, in.rest()));
    for (SectionKind kind : SectionKind.values()) {
      Entries entries = changed.get(kind);
      if (entries != null) {
        out.section(kind, entries.toBytes());
      } else if (module.has(kind) && kind != SectionKind.TAG && kind != SectionKind.START) {
        out.section(kind, module.section(kind).rest());
      }
    }
    module.otherCustomSections.forEach(in -> out.section(SectionKind.CUSTOM, in.rest()));
    addCustomSection(out, "manifest", manifest);
    addCustomSection(out, "installer", HostFunction.installer());
    return out.toBytes();
  }

  private Entries lowerCode(List<BinaryReader> bodies, BitSet needed) {
    ExceptionValues exceptions = new ExceptionValues(module, additions);
    GuardedCalls calls = new GuardedCalls(additions, exceptions.pending);
    int imported = module.importCount(ExternalKind.FUNCTION);
    Entries code = new Entries();
    for (int index = 0; index < bodies.size(); index++) {
      BinaryReader body = bodies.get(index);
      code.add()
          .block(
              needed.get(index)
                  ? new FunctionLowering(module, additions, exceptions, calls, body)
                      .lower(module.function(imported + index))
                  : body.rest());
    }
    return code;
  }

  private Entries withoutTags(SectionKind section, Function<BinaryReader, ExternalKind> readEntry) {
    Entries kept = new Entries();
    module.forEach(
        section,
        in -> {
          int start = in.position();
          if (readEntry.apply(in) != ExternalKind.TAG) {
            kept.add().bytes(in.since(start));
          }
        });
    return kept;
  }

  private static void addCustomSection(BinaryWriter out, String name, byte[] content) {
    out.section(
        SectionKind.CUSTOM, new BinaryWriter().text(PREFIX + name).bytes(content).toBytes());
  }
}
