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

/** Tells niodev ranks on this machine each other's ports, as mpjrun would, but with no daemon. */
final class Rendezvous implements AutoCloseable {
  private final int ranks;
  private final ServerSocket server;

  Rendezvous(int ranks) throws IOException {
    this.ranks = ranks;
    server = new ServerSocket(0, ranks + 50, InetAddress.getLoopbackAddress());
  }

  /** The arguments with which MPJ starts this rank. */
  List<String> mpjArguments(int rank) {
    String settings =
        ("#Number of Processes;" + ranks)
            + (";#Protocol Switch Limit;" + MpjTransport.SWITCH_LIMIT)
            + (";#Server Name;" + server.getInetAddress().getHostAddress())
            + (";#Server Port;" + server.getLocalPort());
    return List.of(Integer.toString(rank), settings, "niodev");
  }

  /** Waits for every rank's ports, and sends the table to all. */
  void introduce() throws IOException {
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
        String address = socket.getInetAddress().getHostAddress();
        entries[rank] = address + "@" + readPort + "@" + writePort + "@" + rank + "@0";
      }
      String table = "#Peer Information;" + String.join(";", entries);
      for (Socket socket : sockets) {
        new DataOutputStream(socket.getOutputStream()).writeUTF(table);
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
