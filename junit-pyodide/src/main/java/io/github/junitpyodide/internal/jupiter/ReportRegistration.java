package io.github.junitpyodide.internal.jupiter;

import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/**
 * Gives each session of JUnit's launcher a {@link ReportListener}, which shares the session's store
 * with the extensions. The launcher finds this class as a service, so it must also load on releases
 * of JUnit that the extensions do not run on.
 */
public final class ReportRegistration implements LauncherSessionListener {

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    try {
      session.getLauncher().registerTestExecutionListeners(new ReportListener(session.getStore()));
    } catch (LinkageError tooOld) {
      // Before JUnit 5.13 a session has no store. MistakeHints tells the user to upgrade.
    }
  }
}
