// React Native's URL asks a native module about blobs, and does without it.
export default null;
