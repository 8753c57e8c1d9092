package io.github.junitpyodide.internal.fetch;

import io.github.junitpyodide.internal.formats.packaging.ProjectNames;
import io.github.junitpyodide.internal.formats.packaging.Target;
import io.github.junitpyodide.internal.formats.packaging.Version;
import io.github.junitpyodide.internal.formats.packaging.WheelName;
import io.github.junitpyodide.internal.formats.toml.TomlDocument;
import io.github.junitpyodide.internal.formats.toml.TomlException;
import io.github.junitpyodide.internal.support.Background;
import io.github.junitpyodide.internal.support.SlashPaths;
import io.github.junitpyodide.internal.support.Urls;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.tomlj.TomlTable;

/** Resolves requirements with uv. */
public final class Uv {
  /**
   * The supported values of {@code --python-platform}. For any other platform, uv queries a {@link
   * UvInterpreter}.
   */
  private static final List<String> NAMED_PLATFORMS =
      List.of("linux", "wasm32-pyodide2024", "wasm32-pyodide2025", "wasm32-pyemscripten_2026_0");

  private final Indexes indexes;
  private final Cache cache;
  private final UvProgram program;
  private final Optional<String> interpreter;

  /**
   * A project's version, and those of its wheels that fit.
   *
   * @param project the canonical name
   */
  public record Pin(String project, String version, List<Link> wheels) {}

  /**
   * The location of a wheel.
   *
   * @param address a URL, which may be a {@code file:} one
   * @param sha256 "" if the index gives none
   */
  public record Link(WheelName name, String address, String sha256) {}

  /**
   * What to resolve.
   *
   * @param overrides requirements that replace those of any package on the same project
   * @param preferred versions to use wherever they fit, by canonical name
   * @param links a directory with further wheels to choose from
   * @param python the guest's full version
   */
  public record CompileInput(
      List<String> requirements,
      List<String> constraints,
      List<String> overrides,
      Map<String, Version> preferred,
      Path links,
      String python) {}

  /** Finds uv, and installs it if need be. */
  public Uv(Indexes indexes, Target target) throws FetchException {
    indexes.network().requireOnline();
    this.indexes = indexes;
    cache = indexes.cache();
    try (Background<Map<String, String>> settings =
        Background.start("Reading pip's settings", indexes::pipSettings)) {
      if (NAMED_PLATFORMS.contains(platformOf(target))) {
        program = UvProgram.find(indexes);
        interpreter = program.findPython(indexes);
      } else {
        program = UvProgram.findPinned(indexes);
        interpreter = Optional.of(UvInterpreter.of(target, cache).toString());
      }
      var unused = settings.get();
    }
  }

  /**
   * Returns uv's name for the guest's platform. uv has no name for the platform of Pyodide 0.25, so
   * only pure wheels are found for that release.
   */
  public static String platformOf(Target target) {
    String abi = Objects.requireNonNullElse(target.abi(), "2024_0");
    return abi.equals("2024_0") || abi.equals("2025_0")
        ? "wasm32-pyodide" + abi.substring(0, 4)
        : "wasm32-pyemscripten_" + abi;
  }

  /** Resolves to wheels only, so that no project's build code runs. */
  public List<Pin> resolve(CompileInput request, String platform) throws FetchException {
    try (Cache.Scratch scratch = cache.scratch()) {
      // uv prefers the versions that its output file holds already.
      Path output =
          Files.writeString(scratch.directory().resolve("pylock.toml"), pylock(request.preferred));
      List<String> command = compile(request.python, platform);
      command.add("--output-file=" + output);
      command.add("--deps");
      Map<String, String> env = indexes.uvVariables(program.version(), List.of(request.links));
      addFile(
          env,
          "UV_CONSTRAINT",
          scratch.directory().resolve("constraints.txt"),
          request.constraints);
      addFile(env, "UV_OVERRIDE", scratch.directory().resolve("overrides.txt"), request.overrides);
      command.add(
          Files.write(scratch.directory().resolve("requirements.in"), request.requirements)
              .toString());
      run(command, env);
      List<Pin> pins = new ArrayList<>();
      TomlTable answer = TomlDocument.parse(Files.readString(output)).root();
      for (TomlTable project : tables(answer, "packages")) {
        pins.add(pin(project, scratch.directory()));
      }
      return pins;
    } catch (IOException | TomlException e) {
      throw new FetchException("its answer cannot be read: " + e.getMessage(), e);
    }
  }

  /**
   * Returns whether uv failed because no versions satisfy the requirements, as opposed to a network
   * error or the like.
   */
  public static boolean foundNoSolution(FetchException failure) {
    return failure.exitStatus == 1;
  }

  /** Returns whether the index lists a project at all, even with no wheel for the guest. */
  public boolean indexHas(String project, String python) {
    try (Cache.Scratch scratch = cache.scratch()) {
      List<String> command = compile(python, "linux");
      command.add("--no-deps");
      command.add(
          Files.writeString(scratch.directory().resolve("requirements.in"), project).toString());
      run(command, indexes.uvVariables(program.version(), List.of()));
      return true;
    } catch (FetchException noWheelForLinux) {
      return !indexes.noIndex() && indexes.pip().indexHas(project);
    } catch (IOException e) {
      throw cache.unwritable(e);
    }
  }

  /**
   * Writes lines to a file, and appends the file to a variable of uv. A command-line option would
   * replace the user's own files. The path is given as a URL, because uv splits the variable at
   * spaces.
   */
  private static void addFile(
      Map<String, String> env, String variable, Path file, List<String> lines) throws IOException {
    env.put(
        variable,
        (env.getOrDefault(variable, "") + " " + Files.write(file, lines).toUri()).strip());
  }

  private void run(List<String> command, Map<String, String> env) throws FetchException {
    Programs.run(command, env, indexes.workingDirectory(), cache);
  }

  private List<String> compile(String python, String platform) {
    List<String> command =
        new ArrayList<>(
            List.of(
                program.executable().toString(),
                "pip",
                "compile",
                "--quiet",
                "--color=never",
                "--no-python-downloads",
                "--only-binary=:all:",
                "--no-universal",
                "--python-version=" + python));
    if (NAMED_PLATFORMS.contains(platform)) {
      command.add("--python-platform=" + platform);
    }
    interpreter.ifPresent(path -> command.add("--python=" + path));
    command.addAll(indexes.uvOptions(program.version()));
    return command;
  }

  private static String pylock(Map<String, Version> versions) {
    StringBuilder text =
        new StringBuilder("lock-version = '1.0'\ncreated-by = 'junit-pyodide'\npackages = [\n");
    versions.forEach(
        (project, version) ->
            text.append("{name = '%s', version = '%s'},\n".formatted(project, version)));
    return text.append("]\n").toString();
  }

  private static Pin pin(TomlTable project, Path base) {
    List<TomlTable> files = new ArrayList<>(tables(project, "wheels"));
    files.add(project.getTableOrEmpty("archive"));
    List<Link> wheels = new ArrayList<>();
    for (TomlTable file : files) {
      String address =
          file.contains("path")
              ? base.resolve(text(file, "path")).normalize().toUri().toString()
              : text(file, "url");
      String path = Urls.decode(address.split("[?#]", -1)[0]);
      String name = file.getString("name", () -> SlashPaths.name(path));
      if (name.endsWith(".whl")) {
        wheels.add(new Link(WheelName.parse(name), address, text(file, "hashes.sha256")));
      }
    }
    return new Pin(ProjectNames.canonical(text(project, "name")), text(project, "version"), wheels);
  }

  private static List<TomlTable> tables(TomlTable table, String key) {
    return table.getArrayOrEmpty(key).toList().stream().map(TomlTable.class::cast).toList();
  }

  private static String text(TomlTable table, String dottedKey) {
    return table.getString(dottedKey, () -> "");
  }

  /** Returns the local files among the links, and the local directories in which uv has looked. */
  public List<Path> localSources(List<Link> links) throws FetchException {
    List<String> places = new ArrayList<>(indexes.places());
    links.forEach(link -> places.add(link.address));
    List<Path> sources = new ArrayList<>();
    for (String place : places) {
      if (place.startsWith("file:")) {
        sources.add(IndexUrls.pathOf(place));
      }
    }
    return sources;
  }
}
