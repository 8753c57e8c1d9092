package io.github.junitpyodide.internal.interpreter.protocol;

import io.github.junitpyodide.Pyodide;
import io.github.junitpyodide.internal.interpreter.source.PythonSource;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request from the host to a guest. {@code types.d.ts} declares the requests that the bridge
 * serves, and {@code _requests.py} declares the others. Byte arrays are sent beside a request, as
 * its blobs.
 */
public sealed interface Request {
  /** Returns the JSON object that is sent for this request. */
  OutgoingObject encode();

  /**
   * Boots Pyodide and replies with a memory snapshot. The blobs are the files of the set-up.
   *
   * @param portable whether another engine, with fewer features, is to restore the snapshot
   * @param plain the plain snapshot to start from, for a snapshot with pytest imported; null to
   *     make the plain snapshot itself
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

  /**
   * Creates symbolic links, and makes files executable. {@code links} maps each link's path to its
   * target.
   */
  record SetLinksAndModes(Map<String, String> links, List<String> executables) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("setLinksAndModes")
          .put("links", links)
          .put("executables", executables);
    }
  }

  /**
   * Writes the request's blob as one part of a large file. The part at offset 0 creates the file
   * with its full size.
   */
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
   * Makes files and directories of the host appear in the guest. The guest asks for their content
   * when it first needs it.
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
   * @param imports the symbols that each library needs, by the library's path and in loading order
   * @param last whether no package with libraries follows, so that every symbol must now be
   *     resolved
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

  /**
   * Interrupts code that is in an {@code await} when a limit fires. This is the only request that
   * has no reply.
   */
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
   * Makes Python import the modules of the wheels under test only from those wheels.
   *
   * @param projects the canonical names of the wheels' projects
   * @param files the absolute paths of the wheels' modules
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

  /**
   * Asks whether the pytest that was imported into the snapshot is the same that an import would
   * give now.
   */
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

  /**
   * Sets globals in the scope's {@code __main__}. The values are in the form that {@code ToPython}
   * writes.
   */
  record SetGlobals(Map<String, @Nullable Object> names) implements Request {
    @Override
    public OutgoingObject encode() {
      return OutgoingObject.ofType("setGlobals").put("names", names);
    }
  }

  /** Does nothing. It is sent to end a scope that has no other request to send. */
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
   * @param refused the reason why an argument cannot be converted, by the argument's name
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
   * @param ofProject how many of the leading arguments come from the project's test command; the
   *     paths among them are dropped if the other arguments name any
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

  /** What a body is for, which decides whether the body may consist of definitions alone. */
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
   * The settings that every boot needs.
   *
   * @param root the directory from which the guest imports {@code junit_pyodide}
   * @param site the text of {@code sitecustomize.py}
   * @param usesCache whether {@code sitecustomize.py} asks the host for the bytecode of the modules
   *     that the boot imports
   * @param paths the paths to which the request's blobs are written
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
