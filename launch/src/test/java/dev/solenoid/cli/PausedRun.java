package dev.solenoid.cli;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.ReferenceType;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.connect.IllegalConnectorArgumentsException;
import com.sun.jdi.connect.ListeningConnector;
import com.sun.jdi.event.BreakpointEvent;
import com.sun.jdi.event.ClassPrepareEvent;
import com.sun.jdi.event.Event;
import com.sun.jdi.event.EventSet;
import com.sun.jdi.event.VMDisconnectEvent;
import com.sun.jdi.request.ClassPrepareRequest;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The command in a JVM of its own, which a debugger stops before each write, rename and removal. At
 * a stop, the files are as a kill would leave them.
 */
final class PausedRun implements AutoCloseable {
  private static final Map<String, List<String>> STOPS =
      Map.of(
          "sun.nio.ch.FileChannelImpl", List.of("write"),
          "java.nio.file.Files", List.of("move", "delete", "deleteIfExists"),
          "java.io.File", List.of("delete", "renameTo"));

  private final Process process;
  private final VirtualMachine machine;
  private EventSet stop;

  PausedRun(List<String> arguments, Map<String, String> environment)
      throws IOException, IllegalConnectorArgumentsException, InterruptedException {
    ListeningConnector connector =
        Bootstrap.virtualMachineManager().listeningConnectors().stream()
            .filter(each -> each.name().equals("com.sun.jdi.SocketListen"))
            .findFirst()
            .orElseThrow();
    Map<String, Connector.Argument> settings = connector.defaultArguments();
    settings.get("localAddress").setValue("127.0.0.1");
    settings.get("timeout").setValue("120000");
    String port = connector.startListening(settings).replaceFirst(".*:", "");
    List<String> command =
        new ArrayList<>(
            List.of(
                Shell.JAVA,
                "-agentlib:jdwp=transport=dt_socket,address=127.0.0.1:" + port,
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    process = builder.redirectErrorStream(true).redirectOutput(Redirect.DISCARD).start();
    machine = connector.accept(settings);
    connector.stopListening(settings);
    stop = machine.eventQueue().remove();
    for (String name : STOPS.keySet()) {
      machine.classesByName(name).forEach(this::addStops);
      ClassPrepareRequest request = machine.eventRequestManager().createClassPrepareRequest();
      request.addClassFilter(name);
      request.enable();
    }
  }

  private void addStops(ReferenceType type) {
    STOPS.get(type.name()).stream()
        .flatMap(name -> type.methodsByName(name).stream())
        .forEach(
            method ->
                machine.eventRequestManager().createBreakpointRequest(method.location()).enable());
  }

  /** Goes on to the next stop, and says whether there was one before the end. */
  boolean advance() throws InterruptedException {
    while (true) {
      stop.resume();
      stop = machine.eventQueue().remove();
      for (Event event : stop) {
        if (event instanceof ClassPrepareEvent loaded) {
          addStops(loaded.referenceType());
        } else if (event instanceof BreakpointEvent || event instanceof VMDisconnectEvent) {
          return event instanceof BreakpointEvent;
        }
      }
    }
  }

  int status() throws InterruptedException {
    return process.waitFor();
  }

  /** Kills the JVM where it stands. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
