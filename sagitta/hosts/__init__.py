"""The two hosts of the screens: the Streamlit app and the static site."""
