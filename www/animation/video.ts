/** Frames as a video: MP4 with H.264, which PowerPoint and Keynote play, or else WebM. */
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import { ForetrackError } from "../../js/api/boundary.js";
import type { Encode } from "./frames.js";

export const encodeVideo: Encode = async (frames, between) => {
  const { canvas, count, perSecond } = frames;
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], {
    width: canvas.width,
    height: canvas.height,
  });
  if (!codec) throw new ForetrackError("Video", "cannot be encoded by this browser. Save a GIF");
  const [extension, format] =
    codec === "avc" ? ["mp4", new Mp4OutputFormat({ fastStart: "in-memory" })] : ["webm", new WebMOutputFormat()];
  const [output, source] = [
    new Output({ format, target: new BufferTarget() }),
    new CanvasSource(canvas, { codec, bitrate: QUALITY_HIGH }),
  ];
  output.addVideoTrack(source, { frameRate: perSecond });
  await output.start();
  try {
    for (let frame = 0; frame < count; frame++) {
      await between(frame);
      frames.draw(frame);
      await source.add(frame / perSecond, 1 / perSecond);
    }
  } catch (error) {
    await output.cancel();
    throw error;
  }
  await output.finalize();
  return { blob: new Blob([output.target.buffer ?? ""], { type: `video/${extension}` }), extension };
};
