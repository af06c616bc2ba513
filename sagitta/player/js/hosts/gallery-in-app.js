// The catalogue as a Streamlit component.
import { showGallery } from "./gallery.js";

export default function mount({ parentElement, data, setTriggerValue }) {
  const root =
    parentElement.querySelector(".sg-gallery") ??
    parentElement.appendChild(document.createElement("div"));
  showGallery(root, JSON.parse(data.json), (name) => setTriggerValue("picked", name));
}
