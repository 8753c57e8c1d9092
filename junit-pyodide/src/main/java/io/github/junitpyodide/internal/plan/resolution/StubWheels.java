package io.github.junitpyodide.internal.plan.resolution;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes empty wheels that tell uv of packages which come from elsewhere than the index. */
public final class StubWheels {
  private StubWheels() {}

  /** Writes one wheel for each project, given with its version, and returns the directory. */
  static Path write(Path directory, Map<String, Version> projects) throws IOException {
    Files.createDirectories(directory);
    for (Map.Entry<String, Version> project : projects.entrySet()) {
      String stem = project.getKey().replace('-', '_') + "-" + project.getValue();
      try (ZipOutputStream zip =
          new ZipOutputStream(
              Files.newOutputStream(directory.resolve(stem + "-py3-none-any.whl")))) {
        zip.putNextEntry(new ZipEntry(stem + ".dist-info/METADATA"));
        zip.write(
            ("Metadata-Version: 2.1\nName: "
                    + project.getKey()
                    + "\nVersion: "
                    + project.getValue()
                    + "\n")
                .getBytes(UTF_8));
        zip.putNextEntry(new ZipEntry(stem + ".dist-info/WHEEL"));
        zip.write("Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n".getBytes(UTF_8));
        zip.putNextEntry(new ZipEntry(stem + ".dist-info/RECORD"));
        for (String file : List.of("METADATA", "WHEEL", "RECORD")) {
          zip.write((stem + ".dist-info/" + file + ",,\n").getBytes(UTF_8));
        }
      }
    }
    return directory;
  }

  /** Adds a project, unless no wheel could have its name or its version. */
  public static void add(Map<String, Version> projects, String name, String version) {
    String key = ProjectNames.canonical(name);
    if (key.matches("[a-z0-9]([a-z0-9-]*[a-z0-9])?")) {
      Version.tryParse(version).ifPresent(parsed -> projects.put(key, parsed));
    }
  }
}
