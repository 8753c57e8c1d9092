package io.github.junitpyodide.internal.plan.spec;

import io.github.junitpyodide.internal.plan.release.LocalWheels;

import io.github.junitpyodide.PyodideSetupException;
import io.github.junitpyodide.internal.fetch.Cache;
import io.github.junitpyodide.internal.fetch.Network;
import io.github.junitpyodide.internal.fetch.RuntimeFolder;
import io.github.junitpyodide.internal.fetch.Runtimes;
import io.github.junitpyodide.internal.formats.lock.Lockfile;
import io.github.junitpyodide.internal.support.Urls;
import io.github.junitpyodide.internal.formats.packaging.Requirement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One user's settings, with the cache, the network and the inputs that they lead to. */
public final class Workspace {
  public final RunSpec settings;
  public final Cache cache;
  public final Network network;
  public final Locations locations;

  public Workspace(RunSpec settings, Map<String, String> env) {
    this.settings = settings;
    Path cacheDir = settings.cacheDir();
    cache = new Cache(cacheDir == null ? null : settings.workingFolder().resolve(cacheDir));
    network = new Network(settings.offline(), settings.cdnUrl(), env);
    locations = new Locations(settings.workingFolder(), settings.classLoader(), cache);
  }

  /** The lockfile that the user named. */
  public Optional<Lockfile> ownLockfile() {
    String value = settings.lockfile();
    return value == null
        ? Optional.empty()
        : Optional.of(Lockfile.read(locations.require("lockfile", value)));
  }

  /** The user's lockfile, or else that of the runtime in the given folder. */
  public Lockfile lockfile(Path runtime) {
    return ownLockfile().orElseGet(() -> Lockfile.read(runtime.resolve(RuntimeFolder.LOCKFILE)));
  }

  /** The runtime that the user named as {@code dist}. */
  public Optional<RuntimeFolder> ownRuntime() {
    String value = settings.dist();
    return value == null
        ? Optional.empty()
        : Optional.of(new Runtimes(cache, network).own(locations.require("dist", value)));
  }

  public LocalWheels wheels() {
    return new LocalWheels(LocalWheels.find(locations, settings.wheels()));
  }

  /** Reads the values of an attribute as requirements. */
  public static List<Requirement> requirements(String attribute, List<String> values) {
    List<Requirement> parsed = new ArrayList<>();
    for (String value : values) {
      String problem = null;
      if (value.matches("-r ?\\S+|[^@]*requirements[^@]*\\.(txt|in)")) {
        problem = "it is a file of requirements, which is not read";
      } else if (!value.contains("@") && (value.endsWith(".whl") || value.contains("/"))) {
        problem = "it is a path, and wheel files go into wheels";
      } else if (attribute.equals("packages") && value.contains("@")) {
        problem = "it has a URL, and those go into requirements";
      } else {
        try {
          parsed.add(Requirement.parse(value));
        } catch (IllegalArgumentException e) {
          problem = e.getMessage();
        }
      }
      if (problem != null) {
        throw new PyodideSetupException(
            attribute
                + " has the invalid value \""
                + Urls.redact(value)
                + "\": "
                + problem
                + ". Give one project in each value, such as \"attrs\" or \"attrs>=23\".");
      }
    }
    return parsed;
  }
}
