"""What is drawn, as marks in the problem's coordinates. Renderers only project and paint them."""
