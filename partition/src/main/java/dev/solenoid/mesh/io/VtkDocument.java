package dev.solenoid.mesh.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.fault.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The structure of a VTK XML file: its pieces with their arrays, and the data appended to them. */
final class VtkDocument {
  /** The file, the text of its arrays and their numbers are in memory together. */
  private static final int MOST_BYTES =
      (int) Math.min(2000L << 20, Runtime.getRuntime().maxMemory() / 8);

  /** VTKFile, the kind of data, Piece, a section, DataArray. */
  private static final int ARRAY_DEPTH = 5;

  private final String file;
  private final byte[] bytes;
  private final List<VtkPiece> pieces = new ArrayList<>();
  private final List<String> path = new ArrayList<>();
  private Map<String, String> rootAttributes = Map.of();
  private String appendedEncoding = "";
  private ByteBuffer appended = ByteBuffer.allocate(0);

  VtkDocument(Path source, InputStream content) throws IOException {
    file = source.toString();
    boolean knownTooLong = Files.isRegularFile(source) && Files.size(source) > MOST_BYTES;
    bytes = content.readNBytes(knownTooLong ? 0 : MOST_BYTES);
    if (content.read() >= 0) {
      throw fault(
          ("the file holds more than " + (MOST_BYTES >> 20) + " MB, too much to read.")
              + " Save the mesh with VTK's compression, and without the arrays of results.");
    }
    try {
      parse(withoutAppendedData());
    } catch (XMLStreamException e) {
      String line =
          e.getLocation() == null ? "" : ":" + Math.max(1, e.getLocation().getLineNumber());
      throw new InputException(
          file + line + ": the XML is truncated or damaged. Save or copy the file again.", e);
    }
  }

  /** Whether a file of this name, which starts with {@code head}, is meant as VTK XML. */
  static boolean recognises(String file, String head) {
    return head.stripLeading().startsWith("<")
        && (head.contains("VTKFile") || file.matches("(?is).*\\.vtu(\\.gz)?"));
  }

  /** An attribute of {@code VTKFile}; empty if it is missing. */
  String attribute(String key) {
    return rootAttributes.getOrDefault(key, "").strip();
  }

  List<VtkPiece> pieces() {
    return pieces;
  }

  int size() {
    return bytes.length;
  }

  /** What follows the underscore. */
  ByteBuffer appended() {
    return appended.duplicate();
  }

  String appendedEncoding() {
    return appendedEncoding;
  }

  InputException fault(String cause) {
    return new InputException(file + ": " + cause);
  }

  /** Raw appended data is not XML, so the parser must not see it. */
  private InputStream withoutAppendedData() {
    int tag = indexOf("<AppendedData", 0, bytes.length);
    if (indexOf("<!DOCTYPE", 0, tag) < tag) {
      throw fault(
          "the file has a DOCTYPE, which VTK never writes. Its entities are not resolved; remove it.");
    }
    // XML allows nothing before its declaration, but VTK does.
    int declaration = indexOf("<?xml", 0, tag);
    int start = declaration < tag && declaration == indexOf("<", 0, tag) ? declaration : 0;
    if (tag == bytes.length) {
      return new ByteArrayInputStream(bytes, start, tag - start);
    }
    int tagEnd = indexOf(">", tag, bytes.length);
    int end = bytes.length - 1;
    while (end > tagEnd && indexOf("</AppendedData", end, end + 1) > end) {
      end--;
    }
    if (end <= tagEnd) {
      throw fault("the file is truncated: its appended data has no end. Save or copy it again.");
    }
    int first = Math.min(end, indexOf("_", tagEnd, end) + 1);
    appended = ByteBuffer.wrap(bytes, first, end - first).slice();
    return new SequenceInputStream(
        new ByteArrayInputStream(bytes, start, tagEnd + 1 - start),
        new ByteArrayInputStream(bytes, end, bytes.length - end));
  }

  /** The first place in a range at which {@code text} starts, or the range's end. */
  private int indexOf(String text, int from, int to) {
    byte[] wanted = text.getBytes(UTF_8);
    for (int at = from; at < to && at + wanted.length <= bytes.length; at++) {
      if (bytes[at] == wanted[0]
          && Arrays.equals(bytes, at, at + wanted.length, wanted, 0, wanted.length)) {
        return at;
      }
    }
    return to;
  }

  private void parse(InputStream text) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Left to decode bytes itself, the parser would print its complaints.
    XMLStreamReader xml = factory.createXMLStreamReader(new InputStreamReader(text, UTF_8));
    StringBuilder arrayText = new StringBuilder();
    do {
      switch (xml.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          path.add(xml.getLocalName());
          if (isInArray()) {
            arrayText = addArray(xml).text();
          } else {
            enter(xml);
          }
        }
        case XMLStreamConstants.END_ELEMENT -> path.remove(path.size() - 1);
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
          if (isInArray()) {
            arrayText.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
          }
        }
        default -> {}
      }
    } while (xml.hasNext());
  }

  private boolean isInArray() {
    return path.size() == ARRAY_DEPTH
        && path.get(2).equals("Piece")
        && path.get(4).matches("(Data)?Array");
  }

  private VtkArray addArray(XMLStreamReader xml) {
    VtkArray array =
        new VtkArray(file, xml.getLocation().getLineNumber(), attributes(xml), new StringBuilder());
    VtkPiece piece = pieces.get(pieces.size() - 1);
    piece.sections().computeIfAbsent(path.get(3), key -> new ArrayList<>()).add(array);
    return array;
  }

  private void enter(XMLStreamReader xml) {
    String name = xml.getLocalName();
    if (path.size() == 1 && name.equals("VTKFile")) {
      rootAttributes = attributes(xml);
    } else if (path.size() == 2 && name.equals("AppendedData")) {
      appendedEncoding = attributes(xml).getOrDefault("encoding", "").strip();
    } else if (path.size() == 3 && name.equals("Piece")) {
      String place = file + ":" + xml.getLocation().getLineNumber();
      pieces.add(new VtkPiece(place, attributes(xml), new HashMap<>()));
    } else if (path.size() > 100) {
      throw fault("the XML is nested more than 100 deep, so it is not VTK's");
    }
  }

  private static Map<String, String> attributes(XMLStreamReader xml) {
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    return attributes;
  }
}
