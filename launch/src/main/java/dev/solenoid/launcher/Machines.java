package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The hosts of a machines file: one on each line, with comments after {@code #}. */
record Machines(List<InetAddress> hosts) {
  static Machines read(Path file) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new InputException(
          file + ": cannot read this machines file. It should name one host on each line.", e);
    }
    List<InetAddress> hosts = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String name = lines.get(i).replaceFirst("#.*", "").strip();
      if (!name.isEmpty()) {
        String place = file + ":" + (i + 1) + ": ";
        InetAddress host = resolve(name, place);
        if (hosts.contains(host)) {
          throw new InputException(
              place + "\"" + name + "\" is listed twice. List each host once, and use --ranks.");
        }
        hosts.add(host);
      }
    }
    if (hosts.isEmpty()) {
      throw new InputException(file + ": no hosts are listed. Name one on each line.");
    }
    return new Machines(List.copyOf(hosts));
  }

  /** The most JVMs that mpjrun will start on one host. */
  int ranksPerHost(int ranks) {
    return (ranks + hosts.size() - 1) / hosts.size();
  }

  boolean areAllLoopback() {
    return hosts.stream().allMatch(InetAddress::isLoopbackAddress);
  }

  private static InetAddress resolve(String name, String place) {
    if (name.chars().anyMatch(Character::isWhitespace)) {
      throw new InputException(place + "expected one host, but found \"" + name + "\".");
    }
    try {
      return InetAddress.getByName(name);
    } catch (UnknownHostException e) {
      throw new InputException(place + "the host \"" + name + "\" is unknown.", e);
    }
  }
}
