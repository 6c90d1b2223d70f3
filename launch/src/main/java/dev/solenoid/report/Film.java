package dev.solenoid.report;

import dev.solenoid.locate.Plane;
import dev.solenoid.time.Ledger;
import dev.solenoid.time.Stepper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The speed on the report's slices at a bounded number of times, for the report to play. Only rank
 * 0 has the pixels.
 */
public final class Film {
  private static final int FRAMES = 60;

  /**
   * A pixel is a byte: the speed in so many parts of its picture's greatest, or the next for none.
   */
  private static final int LEVELS = 254;

  private static final String SCRIPT =
      """
      const slider = document.getElementById('frame'), button = document.getElementById('play');
      const times = slider.dataset.times.split(' ');
      let timer = null;
      function show() {
        for (const image of document.querySelectorAll('[data-frame]')) {
          image.setAttribute('visibility', image.dataset.frame === slider.value ? 'visible' : 'hidden');
        }
        document.getElementById('time').textContent = times[slider.value];
      }
      slider.addEventListener('input', show);
      button.addEventListener('click', () => {
        clearInterval(timer);
        timer = timer === null ? setInterval(() => {
          slider.value = (Number(slider.value) + 1) % times.length;
          show();
        }, 120) : null;
        button.textContent = timer === null ? 'Play' : 'Pause';
      });
      """;

  /** More would make the report too large. */
  private static final int MOST_VIEWS = 3;

  private final Map<String, Plane> slices;

  /** They follow the flow until a frame shows it moving. */
  private List<View> views = List.of();

  private boolean hasMoved;
  private final double interval;
  private final List<Frame> frames = new ArrayList<>();

  /** A picture and its greatest speed for each view. */
  private record Frame(double time, double[] greatest, byte[][] pixels) {}

  /**
   * Collective.
   *
   * @param every the least time between frames
   */
  public Film(Map<String, Plane> slices, double end, double every) {
    this.slices = slices;
    interval = Math.max(end / FRAMES, Math.min(every, 4 * end / FRAMES));
  }

  private boolean isDue(double time) {
    return frames.isEmpty() || slot(time) > slot(frames.get(frames.size() - 1).time());
  }

  private long slot(double time) {
    return (long) (time / interval + 1e-6);
  }

  /** Takes a flow if the next frame is due. Collective. */
  public void offer(Stepper.Moment moment) {
    if (!isDue(moment.time())) {
      return;
    }
    if (!hasMoved) {
      views =
          Slices.of(moment.flow(), slices).stream().limit(MOST_VIEWS).map(View::nameless).toList();
    }
    Frame frame = new Frame(moment.time(), new double[views.size()], new byte[views.size()][0]);
    Rasteriser rasteriser = new Rasteriser(moment.flow(), false);
    for (int i = 0; i < views.size(); i++) {
      double[] speeds =
          rasteriser
              .draw(views.get(i).halved())
              .map(raster -> raster.layers()[Raster.SPEED])
              .orElse(new double[0]);
      frame.greatest()[i] = Arrays.stream(speeds).filter(Double::isFinite).max().orElse(0);
      frame.pixels()[i] = new byte[speeds.length];
      for (int k = 0; k < speeds.length; k++) {
        frame.pixels()[i][k] =
            (byte)
                (Double.isNaN(speeds[k])
                    ? LEVELS + 1
                    : Math.round(LEVELS * speeds[k] / frame.greatest()[i]));
      }
    }
    if (!hasMoved) {
      frames.replaceAll(earlier -> atRest(earlier.time(), frame));
      hasMoved = moment.flow().discretisation().mesh().communicator().max(greatest(frame)) > 0;
    }
    frames.add(frame);
  }

  private static double greatest(Frame frame) {
    return Arrays.stream(frame.greatest()).max().orElse(0);
  }

  /** A frame without speed, where another has fluid. */
  private static Frame atRest(double time, Frame other) {
    byte[][] pixels = Arrays.stream(other.pixels()).map(byte[]::clone).toArray(byte[][]::new);
    for (byte[] picture : pixels) {
      for (int k = 0; k < picture.length; k++) {
        picture[k] = (picture[k] & 0xff) > LEVELS ? picture[k] : 0;
      }
    }
    return new Frame(time, new double[pixels.length], pixels);
  }

  /** Stores the frames, or takes up as many as suit this run's end. Collective. */
  public void keep(Ledger ledger) {
    List<View> own = views;
    views =
        IntStream.range(0, ledger.count(own.size()))
            .mapToObj(i -> (ledger.isReading() ? View.NONE : own.get(i)).keep(ledger))
            .toList();
    for (int left = ledger.count(frames.size()), i = 0; i < left; i++) {
      Frame frame =
          ledger.isReading()
              ? new Frame(0, new double[0], new byte[views.size()][0])
              : frames.get(i);
      Frame stored =
          new Frame(
              ledger.numbers(frame.time())[0],
              ledger.numbers(frame.greatest()),
              Arrays.stream(frame.pixels()).map(ledger::bytes).toArray(byte[][]::new));
      if (ledger.isReading() && isDue(stored.time())) {
        frames.add(stored);
        hasMoved |= greatest(stored) > 0;
      }
    }
  }

  void write(Markup page) {
    List<String> times = frames.stream().map(frame -> Markup.number(frame.time(), 4)).toList();
    int last = frames.size() - 1;
    page.add(
        "<h2>Flow in time</h2>\n<p class='player'><button id='play'>Play</button><input id='frame' type='range' aria-label='time' max='{}' value='{}' data-times='{}'><span>t = <span id='time'>{}</span></span></p>\n",
        last,
        last,
        String.join(" ", times),
        times.get(last));
    double greatest = frames.stream().mapToDouble(Film::greatest).max().orElse(0);

    for (int i = 0; i < views.size(); i++) {
      int view = i;
      page.add("<div class='{}'>\n", views.get(i).isWide() ? "stack" : "pair");
      FlowFigures.writeFrames(
          page, views.get(i), frames.stream().map(frame -> raster(frame, view)).toList(), greatest);
      page.raw("</div>\n");
    }
    Page.script(page, "", SCRIPT);
  }

  private Raster raster(Frame frame, int view) {
    byte[] pixels = frame.pixels()[view];
    double[] speeds = new double[pixels.length];
    Arrays.setAll(
        speeds,
        k ->
            (pixels[k] & 0xff) > LEVELS
                ? Double.NaN
                : frame.greatest()[view] * (pixels[k] & 0xff) / LEVELS);
    return new Raster(views.get(view).halved(), new double[][] {speeds}, new double[0], List.of());
  }
}
