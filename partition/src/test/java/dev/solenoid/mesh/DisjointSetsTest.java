package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DisjointSetsTest {
  @Test
  void agreesWithRelabellingEveryMember() {
    Random random = new Random(1);
    for (int count = 1; count < 60; count++) {
      DisjointSets sets = new DisjointSets(count);
      int[] labels = IntStream.range(0, count).toArray();
      for (int step = 0; step < 2 * count; step++) {
        int one = random.nextInt(count);
        int other = random.nextInt(count);
        int low = Math.min(labels[one], labels[other]);
        int high = Math.max(labels[one], labels[other]);
        assertEquals(low != high, sets.join(one, other));
        Arrays.setAll(labels, i -> labels[i] == high ? low : labels[i]);
        // Asking for every member would flatten the paths.
        int asked = random.nextInt(count);
        assertEquals(labels[asked], sets.first(asked));
      }
    }
  }
}
