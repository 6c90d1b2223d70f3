package dev.solenoid.launcher;

import dev.solenoid.mpj.MpjTransport;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** Tells niodev ranks each other's ports, as mpjrun would, but with no daemon. */
final class Rendezvous implements AutoCloseable {
  private final int ranks;
  private final ServerSocket server;

  Rendezvous(int ranks, boolean local) throws IOException {
    this.ranks = ranks;
    server = new ServerSocket(0, ranks + 50, local ? InetAddress.getLoopbackAddress() : null);
  }

  int port() {
    return server.getLocalPort();
  }

  /** The arguments with which MPJ starts this rank on this machine. */
  List<String> mpjArguments(int rank) {
    return mpjArguments(rank, ranks, server.getInetAddress().getHostAddress(), port());
  }

  /** The arguments with which MPJ starts a task whose rendezvous is at this host and port. */
  static List<String> mpjArguments(Task task, String host, int port) {
    return mpjArguments(task.rank(), task.count(), host, port);
  }

  private static List<String> mpjArguments(int rank, int ranks, String host, int port) {
    String settings =
        ("#Number of Processes;" + ranks)
            + (";#Protocol Switch Limit;" + MpjTransport.SWITCH_LIMIT)
            + (";#Server Name;" + host)
            + (";#Server Port;" + port);
    return List.of(Integer.toString(rank), settings, "niodev");
  }

  /** Waits for every rank's ports, and sends the table to all. */
  void introduce(Supervisor supervisor) {
    try {
      exchangePorts();
    } catch (IOException e) {
      supervisor.fail(new RunFailure("the ranks could not find each other: " + e));
    }
  }

  private void exchangePorts() throws IOException {
    InetAddress[] hosts = new InetAddress[ranks];
    String[] entries = new String[ranks];
    List<Socket> sockets = new ArrayList<>();
    try {
      while (sockets.size() < ranks) {
        Socket socket = server.accept();
        sockets.add(socket);
        DataInputStream in = new DataInputStream(socket.getInputStream());
        in.readUTF();
        int writePort = in.readInt();
        int readPort = in.readInt();
        int rank = in.readInt();
        if (rank < 0 || rank >= ranks || entries[rank] != null) {
          throw new IOException("an unexpected rank " + rank + " called");
        }
        hosts[rank] = socket.getInetAddress();
        entries[rank] = "@" + readPort + "@" + writePort + "@" + rank + "@0";
      }
      for (Socket socket : sockets) {
        StringBuilder table = new StringBuilder("#Peer Information");
        for (int rank = 0; rank < ranks; rank++) {
          // A rank that called over loopback is on this host, which others know by another address.
          InetAddress host =
              hosts[rank].isLoopbackAddress() ? socket.getLocalAddress() : hosts[rank];
          table.append(';').append(host.getHostAddress()).append(entries[rank]);
        }
        new DataOutputStream(socket.getOutputStream()).writeUTF(table.toString());
      }
    } finally {
      server.close();
      for (Socket socket : sockets) {
        socket.close();
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
