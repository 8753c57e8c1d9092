package io.github.junitpyodide.internal.interpreter.protocol;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the host asks of a guest. {@code types.d.ts} declares those that the bridge serves, and
 * {@code _requests.py} the others. Byte arrays travel beside a request, as its blobs.
 */
public sealed interface Request {
  /** The request on the wire. */
  OutgoingObject encode();

  /**
   * Boots Pyodide and replies with a memory snapshot. The blobs are the files of the set-up.
   *
   * @param portable whether another engine, with fewer features, is to restore it
   * @param plain the snapshot from which to start and import pytest; null to make that one
   */
  record MakeSnapshot(BootSetup setup, boolean portable, @Nullable String plain)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return setup
          .addTo(OutgoingObject.ofType("snapshot"))
          .put("portable", portable)
          .put("plain", plain);
    }
  }

  /** Boots Pyodide, from a snapshot if there is one. The blobs are the files of the set-up. */
  record BootRuntime(BootSetup setup, @Nullable String snapshot) implements Request {
    @Override
    public OutgoingObject encode() {
      return setup.addTo(OutgoingObject.ofType("boot")).put("snapshot", snapshot);
    }
  }

  /**
   * Writes each blob to its path. A path that ends with a slash is a directory.
   *
   * @param packages the names to add to Pyodide's {@code loadedPackages}
   */
  record WriteFiles(List<String> paths, List<String> packages) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("writeFiles").put("paths", paths).put("packages", packages);
    }
  }

  /** Makes links, given by their paths with their targets, and makes written files executable. */
  record SetLinksAndModes(Map<String, String> links, List<String> executables) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("setLinksAndModes")
          .put("links", links)
          .put("executables", executables);
    }
  }

  /** Writes the one blob into a large file. The part at offset 0 creates it, with its full size. */
  record WriteFilePart(String path, long offset, long fileSize) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("writeFilePart")
          .put("path", path)
          .put("offset", offset)
          .put("fileSize", fileSize);
    }
  }

  /**
   * Shows files and directories of the host, whose content the guest asks for when it needs it.
   *
   * @param workingDirectory the directory to change to, if any
   */
  record MountTree(List<TreeEntry> entries, @Nullable String workingDirectory) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("mountTree")
          .put("entries", TreeEntry.encode(entries))
          .put("workingDirectory", workingDirectory);
    }
  }

  record ReadFile(String path) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("readFile").put("path", path);
    }
  }

  record ListFiles(String path) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("listFiles").put("path", path);
    }
  }

  /**
   * Loads the side modules of an installed package.
   *
   * @param imports by the path of each library, in the order of loading, the symbols that it needs
   * @param last whether no package with libraries follows, so that all symbols must now be there
   */
  record LoadLibraries(
      String fileName, boolean sharedLibrary, Map<String, List<String>> imports, boolean last)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("loadLibraries")
          .put("fileName", fileName)
          .put("sharedLibrary", sharedLibrary)
          .put("imports", imports)
          .put("last", last);
    }
  }

  /** Wakes code that awaits while it is over a limit. It is the one request that has no reply. */
  record Interrupt() implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("interrupt");
    }
  }

  record SetEnvironment(Map<String, String> env) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("setEnvironment").put("env", env);
    }
  }

  /**
   * Has the modules of the wheels under test imported from those wheels alone.
   *
   * @param projects their canonical names
   * @param files the absolute paths of their modules
   * @param patched the paths that patches have changed, added or deleted
   */
  record PreferWheels(List<String> projects, List<String> files, List<String> patched)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("preferWheels")
          .put("projects", projects)
          .put("files", files)
          .put("patched", patched);
    }
  }

  /** Asks whether the pytest of a snapshot is what an import would give now. */
  record CheckPreload() implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("checkPreload");
    }
  }

  record StartCoverage(List<String> packages, boolean branch) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("startCoverage").put("packages", packages).put("branch", branch);
    }
  }

  /** Sets names in the scope's {@code __main__}, to values as {@code ToPython} writes them. */
  record SetGlobals(Map<String, @Nullable Object> names) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("setGlobals").put("names", names);
    }
  }

  /** Does nothing, for a scope that ends with no other request. */
  record NoOperation() implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("noOperation");
    }
  }

  /**
   * Runs the Python of a test or lifecycle method.
   *
   * @param arguments the method's arguments, by name
   * @param refused by name, why an argument cannot be passed
   */
  record RunBody(
      PythonSource source,
      BodyRole role,
      Map<String, @Nullable Object> arguments,
      Map<String, String> refused)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("runBody")
          .put("file", source.guestFile())
          .put("source", source.text())
          .put("role", role)
          .put("arguments", arguments)
          .put("refused", refused);
    }
  }

  /** Runs the Python of {@code run} or {@code eval}. */
  record RunSnippet(PythonSource source, Pyodide.Mode mode) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("runSnippet")
          .put("file", source.guestFile())
          .put("source", source.text())
          .put("mode", mode);
    }
  }

  /** Acts on an object that the guest keeps. */
  record UseObject(long handle, ObjectAction action, List<@Nullable Object> arguments)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("useObject")
          .put("handle", handle)
          .put("action", action)
          .put("arguments", arguments);
    }
  }

  /** Imports a module, and checks that it has each member under one of that member's spellings. */
  record BindModule(String module, List<List<String>> members) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("bindModule").put("module", module).put("members", members);
    }
  }

  /** Calls or reads a member of a module. */
  record InvokeMember(String module, List<String> spellings, List<@Nullable Object> arguments)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("invokeMember")
          .put("module", module)
          .put("spellings", spellings)
          .put("arguments", arguments);
    }
  }

  /**
   * Runs a session of pytest, unittest or doctest, which pauses at each {@link PausePoint}.
   *
   * @param ofProject how many of the first arguments are a project's, whose paths give way to any
   *     among the rest
   */
  record RunFramework(
      String runner, List<String> arguments, int ofProject, @Nullable Terminal terminal)
      implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("runFramework")
          .put("runner", runner)
          .put("arguments", arguments)
          .put("ofProject", ofProject)
          .put("terminal", terminal == null ? null : terminal.encode());
    }
  }

  /** What a body is for, which decides whether it may consist of definitions alone. */
  enum BodyRole {
    TEST,
    /** A test whose Java goes on to use what the Python defines. */
    SHARED,
    LIFECYCLE
  }

  enum ObjectAction {
    ATTR,
    CALL,
    REPR,
    SELF,
    CLOSE
  }

  /**
   * What each boot needs.
   *
   * @param root the directory from which the guest imports {@code junit_pyodide}
   * @param site the text of {@code sitecustomize.py}
   * @param usesCache whether that asks for the bytecode of the modules that the boot imports
   * @param paths where the request's blobs go
   */
  record BootSetup(
      Map<String, String> env,
      boolean jspi,
      String root,
      String site,
      boolean usesCache,
      List<String> paths) {
    private OutgoingObject addTo(OutgoingObject request) {
      return request
          .put("env", env)
          .put("jspi", jspi)
          .put("root", root)
          .put("site", site)
          .put("usesCache", usesCache)
          .put("paths", paths);
    }
  }
}
