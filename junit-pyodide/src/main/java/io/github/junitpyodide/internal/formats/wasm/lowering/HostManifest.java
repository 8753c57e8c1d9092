package io.github.junitpyodide.internal.formats.wasm.lowering;

import io.github.junitpyodide.internal.formats.wasm.ExternalKind;
import io.github.junitpyodide.internal.formats.wasm.MalformedModuleException;
import io.github.junitpyodide.internal.formats.wasm.SectionKind;
import io.github.junitpyodide.internal.formats.wasm.WasmExport;
import io.github.junitpyodide.internal.formats.wasm.WasmImport;
import io.github.junitpyodide.internal.support.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The tags and the start function that lowering removes from a module, and that the host must
 * handle instead. The host reads the manifest as JSON.
 *
 * <p>{@code tags} has the payload types of every tag, imported ones first. {@code imports} and
 * {@code exports} are those of the tags. {@code start} is the slot of the start function in the
 * added table, or -1. That function can run only once the host's functions are in that table.
 */
final class HostManifest {
  private HostManifest() {}

  /** Returns the manifest's JSON. The start function, if any, gets a slot among the additions. */
  static byte[] of(ParsedModule module, ModuleAdditions additions) {
    List<List<String>> tags =
        IntStream.range(0, module.tagCount())
            .mapToObj(tag -> module.payload(tag).stream().map(ValueType::text).toList())
            .toList();
    Map<String, Object> manifest = new TreeMap<>();
    manifest.put("tags", tags);
    manifest.put("imports", tagImports(module));
    manifest.put("exports", tagExports(module));
    manifest.put("start", start(module, additions));
    return Json.write(manifest);
  }

  private static List<Map<String, Object>> tagImports(ParsedModule module) {
    List<Map<String, Object>> imports = new ArrayList<>();
    for (int position = 0; position < module.imports.size(); position++) {
      WasmImport entry = module.imports.get(position);
      if (entry.kind() == ExternalKind.TAG) {
        imports.add(
            new TreeMap<>(
                Map.of("position", position, "module", entry.module(), "name", entry.name())));
      }
    }
    return imports;
  }

  private static List<Map<String, Object>> tagExports(ParsedModule module) {
    List<WasmExport> all = new ArrayList<>();
    module.forEach(SectionKind.EXPORT, entry -> all.add(WasmExport.read(entry)));
    List<Map<String, Object>> exports = new ArrayList<>();
    for (int position = 0; position < all.size(); position++) {
      WasmExport entry = all.get(position);
      if (entry.kind() == ExternalKind.TAG) {
        if (entry.index() >= module.tagCount()) {
          throw new MalformedModuleException("there is no tag " + entry.index());
        }
        exports.add(
            new TreeMap<>(
                Map.of("position", position, "name", entry.name(), "tag", entry.index())));
      }
    }
    return exports;
  }

  private static int start(ParsedModule module, ModuleAdditions additions) {
    if (!module.has(SectionKind.START)) {
      return -1;
    }
    int function = module.section(SectionKind.START).index();
    if (!module.function(function).equals(FunctionType.EMPTY)) {
      throw new MalformedModuleException("its start function has parameters or results");
    }
    return additions.slot(function);
  }
}
